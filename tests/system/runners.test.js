// Tools that run TypeScript with a compiler of their own.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { SOURCES } from "../hosts/support/app.js";
import { testHost } from "../hosts/support/host.js";
import { packagesOf, packedProject } from "../hosts/support/packed.js";
import { runIn, succeeded } from "../hosts/support/processes.js";
import { CORRECTED, EXAMPLE, IMPORTED_LATE } from "../hosts/support/programs.js";
import {
  documentedCommands,
  documentedFiles,
  edited,
  tsconfig,
} from "../hosts/support/snippets.js";
import { NODE_24, fileOf, installed } from "./support/tools.js";

const argumentsFor = (heading, skipped) => documentedCommands(heading)[0].split(" ").slice(skipped);
const config = tsconfig({ jsx: "react" }, { sources: SOURCES });

describe.each([
  [process.version, process.execPath, "module"],
  [process.version, process.execPath, "commonjs"],
  ["24", NODE_24, "module"],
  ["24", NODE_24, "commonjs"],
])("on Node %s", (_, node, type) => {
  const args = ["node_modules/tsx/dist/cli.mjs", ...argumentsFor("tsx", 2)];
  const host = {
    files: { "tsconfig.json": config, "package.json": { type } },
    packages: installed("tsx"),
    run: (project) => runIn(project, node, args, { TMPDIR: path.dirname(project) }),
  };
  testHost(`tsx with ${type}`, host);

  test(`tsx with ${type} reports what shows only in TypeScript`, async () => {
    const files = { ...host.files, "src/main.ts": edited(EXAMPLE, "using foo", "const foo") };
    expect((await host.run(packedProject(files, host.packages))).output).toContain("[needs-using]");
  });

  test(`tsx with ${type} expands macros from import()`, async () => {
    const files = { ...host.files, "src/main.ts": IMPORTED_LATE };
    expect((await host.run(packedProject(files, host.packages))).output).toBe("1\n");
  });
});

const deno = {
  // Deno has no `export` in CommonJS.
  without: ["common.cts"],
  files: { ...documentedFiles("Deno"), "tsconfig.json": config },
  run(project) {
    const [command, ...args] = argumentsFor("Deno", 1);
    const env = { DENO_DIR: path.join(project, "../deno") };
    return runIn(project, fileOf("deno/deno"), [command, "--cached-only", ...args], env);
  },
};
testHost("Deno", deno);

test("Deno runs a file that shows no module format", async () => {
  const files = { ...deno.files, "package.json": {}, "src/main.ts": IMPORTED_LATE };
  expect((await deno.run(packedProject(files))).output).toBe("1\n");
});

describe.each([[[]], [["--transpile-only"]]])("with %j", (flags) => {
  const args = [
    "node_modules/ts-node/dist/bin.js",
    "--pretty",
    ...flags,
    ...argumentsFor("ts-node", 2),
  ];
  const options = {
    jsx: "react",
    allowJs: true,
    skipLibCheck: true,
    types: ["node"],
    lib: ["esnext", "dom"],
  };
  testHost("ts-node", {
    files: {
      "package.json": { type: "commonjs" },
      // For the imports that end in .js.
      "tsconfig.json": {
        ...tsconfig(options, { sources: SOURCES }),
        "ts-node": { experimentalResolver: true },
      },
    },
    packages: {
      ...installed("ts-node"),
      ...packagesOf(".", "typescript", "ts-patch", "@types/node"),
    },
    without: ["module.mts"],
    run: (project) => runIn(project, process.execPath, args),
  });
});

test("coverage under node --test counts the user's own lines", async () => {
  const project = packedProject({
    "src/pair.ts": edited(CORRECTED, "first: 1,", "first: [].map(() => {\nreturn 0;\n}).length,"),
    "pair.test.js": 'import "./src/pair.ts";',
  });
  const flags = ["--import", "pin-init/register", "--enable-source-maps", "--test"];
  const coverage = ["--experimental-test-coverage", "--test-reporter", "lcov"];
  const { stdout } = await succeeded(runIn(project, NODE_24, [...flags, ...coverage]));
  const record = stdout.split("end_of_record").find((each) => each.includes("pair.ts"));
  expect(record.match(/^DA:\d+,0$/gm)).toEqual(["DA:6,0"]);
});
