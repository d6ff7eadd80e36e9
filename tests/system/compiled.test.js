// `expand --write` on what other compilers emit.
import { describe, expect, test } from "vitest";
import { appFiles, appFixtures } from "../hosts/support/app.js";
import { inTurn } from "../hosts/support/host.js";
import { link, packagesOf, packedProject } from "../hosts/support/packed.js";
import { cliIn, cliOf, nodeIn, runIn } from "../hosts/support/processes.js";
import * as programs from "../hosts/support/programs.js";
import { documentedCommands, tsconfig } from "../hosts/support/snippets.js";
import { expectAllPassed } from "../support/cases.js";
import { compilers } from "../support/project.js";
import { BABEL_BUILD } from "./support/babel.js";
import { NODE_24, installed } from "./support/tools.js";

const YEARS = [2018, 2019, 2020, 2021, 2022, 2023, 2024, 2025, "next"];

// Each target takes one of the two formats, and one of the two expansions.
const variantOf = (index) => ({
  type: index % 2 === 0 ? "module" : "commonjs",
  flags: index % 4 < 2 ? ["--no-optimize"] : [],
});

async function expectFixturesToPass({ type, flags }, files, packages, args, without = []) {
  const project = packedProject(
    { ...appFiles(without), "package.json": { type }, ...files },
    packages,
  );
  link(project, "@types/node");
  const result = await inTurn(
    () => nodeIn(project, ...args),
    () => cliIn(project, "expand", "--write", "dist", "--source", "./dist/lib/index.js", ...flags),
    () => runIn(project, NODE_24, ["dist/main.js"]),
  );
  expectAllPassed(result, appFixtures);
}

const targets = (years, shift = 0) =>
  years.map((year, index) => [`es${year}`, variantOf(index + shift)]);

describe.each([
  ["7", targets(YEARS)],
  ["6", targets(YEARS.slice(0, 5), 3)],
])("TypeScript %s", (version, rows) => {
  test.each(rows)("at %s, with %j", (target, variant) => {
    const options = { target, plugins: undefined, noCheck: true, allowJs: true, jsx: "react" };
    return expectFixturesToPass(variant, { "tsconfig.json": tsconfig(options) }, {}, [
      compilers[version],
    ]);
  });
});

// These two write every file with the extension .js.
const OTHER_EXTENSIONS = ["module.mts", "common.cts", "required.cjs"];
const SWC = "node_modules/@swc/cli/bin/swc.js";
const swc = installed("@swc/cli", "@swc/core");

test.each(targets([2018, 2019, 2020, 2021, 2022, "next"], 1))(
  "SWC at %s, with %j",
  (target, variant) => {
    const module = { type: variant.type === "module" ? "es6" : "commonjs" };
    const files = { ".swcrc": { jsc: { target, parser: { syntax: "typescript" } }, module } };
    const args = [SWC, "src", "--out-dir", "dist", "--strip-leading-paths"];
    return expectFixturesToPass(variant, files, swc, args, OTHER_EXTENSIONS);
  },
);

test.each(["10", "12", "14", "20"].map((node, index) => [node, variantOf(index + 1)]))(
  "Babel for Node %s, with %j",
  (node, variant) => {
    const env = { targets: { node }, modules: variant.type === "commonjs" && "commonjs" };
    const presets = [
      ["@babel/preset-env", env],
      ["@babel/preset-typescript", { allowDeclareFields: true }],
    ];
    const files = { "babel.config.json": { presets }, "build.cjs": BABEL_BUILD };
    const packages = installed("@babel/core", "@babel/preset-env", "@babel/preset-typescript");
    return expectFixturesToPass(variant, files, packages, ["build.cjs"], OTHER_EXTENSIONS);
  },
);

const NEST = "node_modules/@nestjs/cli/bin/nest.js";
const nest = { ...swc, ...installed("@nestjs/cli"), ...packagesOf(".", "typescript") };

describe.each([
  ["SWC", swc, []],
  ["Nest CLI", nest, []],
  ["Nest CLI", nest, ["--builder", "swc"]],
])("%s (%#)", (heading, packages, flags) => {
  function buildAndRun(source, from = 0) {
    const files = { "package.json": { type: "commonjs" }, "src/main.ts": source };
    const config = tsconfig({ plugins: undefined, skipLibCheck: true });
    const project = packedProject(
      {
        ...files,
        "tsconfig.json": config,
        ...(heading === "SWC" && { "package.json": { type: "module" } }),
      },
      packages,
    );
    const tools = { swc: [SWC], nest: [NEST], "pin-init": [cliOf(project)] };
    const steps = documentedCommands(heading)
      .slice(from)
      .map((command) => {
        const [, tool, ...args] = command.split(" ");
        return () =>
          runIn(project, NODE_24, [...tools[tool], ...args, ...(tool === "nest" ? flags : [])]);
      });
    return inTurn(...steps, () => nodeIn(project, "--enable-source-maps", "dist/main.js"));
  }

  test("the documented commands build the example", async () => {
    expect((await buildAndRun(programs.EXAMPLE)).output).toMatch(/^24 42\n$/);
  });

  test("a stack trace points into the field expression", async () => {
    programs.expectOwnPosition(await buildAndRun(programs.THROWING, 1));
  });
});
