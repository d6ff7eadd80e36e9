// The cache that lets a warm start load no parser. It is seen here through `pin-init/register`.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { read, writeFiles } from "../support/project.js";
import { configuration } from "./support/host.js";
import { packagesOf, packedProject } from "./support/packed.js";
import { nodeIn, runIn, succeeded } from "./support/processes.js";
import { CORRECTED, THROUGH_BARREL } from "./support/programs.js";
import { edited, tsconfig } from "./support/snippets.js";

// Prints whether a parser was loaded, in the main thread or in that of the hooks.
const PROBE = `const Module = require("node:module"), { _compile } = Module.prototype;
  Module.prototype._compile = function (code, name, ...rest) {
    if (/typescript\\.js$|parser\\.cjs$|oxc-transform.index/.test(name)) require("node:fs").writeFileSync("parsed", "");
    return _compile.call(this, code, name, ...rest);
  };`;

async function run(project, env, args = ["--import", "pin-init/register", "src/main.ts"]) {
  const mark = path.join(project, "parsed");
  fs.rmSync(mark, { force: true });
  const running = runIn(project, process.execPath, ["--require", "./probe.cjs", ...args], env);
  return `${(await succeeded(running)).output.trim()} ${fs.existsSync(mark) ? "cold" : "warm"}`;
}

const projectOf = (files, packages) =>
  packedProject({ "probe.cjs": PROBE, "src/main.ts": CORRECTED, ...files }, packages);

function entriesOf(project) {
  const folder = path.join(project, "node_modules/.cache/pin-init");
  return fs.readdirSync(folder).map((name) => path.join(folder, name));
}

test.each([{ type: "module" }, { type: "commonjs" }, {}])(
  "a second start loads no parser, with %j",
  async (manifest) => {
    const project = projectOf({ "package.json": manifest });
    expect([await run(project), await run(project)]).toEqual(["1 cold", "1 warm"]);
  },
);

test("nor does a second esbuild build", async () => {
  const project = projectOf(configuration("esbuild"), packagesOf(".", "esbuild"));
  const build = () => run(project, {}, ["build.js"]);
  expect([await build(), await build()]).toEqual([" cold", " warm"]);
  expect((await nodeIn(project, "dist/main.js")).output).toBe("1\n");
});

test("it follows the source, tsconfig.json and pin-init itself, and does not grow", async () => {
  const project = projectOf();
  await run(project);
  const entries = entriesOf(project);
  writeFiles(project, { "src/main.ts": 'console.log("a" in new (class { a: unknown })());' });
  expect(await run(project)).toBe("true cold");
  expect(entriesOf(project)).toEqual(entries);

  writeFiles(project, { "tsconfig.json": { compilerOptions: { useDefineForClassFields: false } } });
  expect(await run(project)).toBe("false cold");

  // Another build under the same version number, as from git.
  const folder = path.join(project, "node_modules/pin-init/dist/transformer");
  const chunk = fs.readdirSync(folder).find((name) => name.startsWith("chunk"));
  fs.appendFileSync(path.join(folder, chunk), "// Changed.");
  expect(await run(project)).toBe("false cold");
});

test("it follows a barrel, and the files that declare a decorated type", async () => {
  const options = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const project = projectOf({
    "tsconfig.json": tsconfig(options, { sources: ["./src/lib/index.ts"] }),
    ...THROUGH_BARREL,
    "src/main.ts": `import "./typed.js"; ${THROUGH_BARREL["src/main.ts"]}`,
    "src/typed.ts": `import type { Id } from "./id.js";
      Reflect.metadata = (_, type) => () => console.log(type.name);
      class A { @(() => {}) id: Id; }`,
    "src/id.ts": "export type Id = string;",
  });
  expect([await run(project), await run(project)]).toEqual(["String\n1 cold", "String\n1 warm"]);
  writeFiles(project, {
    "src/id.ts": "export type Id = number;",
    "src/lib/index.ts": edited(
      THROUGH_BARREL["src/lib/index.ts"],
      /$/,
      "export const pinInit = () => 0, Box = { pinInit: () => ({ first: 2 }) };",
    ),
  });
  expect(await run(project)).toBe("Number\n2 cold");
});

test("an entry that is torn or altered is made anew", async () => {
  const project = projectOf();
  await run(project);
  const [entry] = entriesOf(project);
  const whole = read(entry);
  for (const damaged of ["", whole.slice(0, -20), edited(whole, "pair.first", "pair.other")]) {
    fs.writeFileSync(entry, damaged);
    expect(await run(project)).toBe("1 cold");
    expect(read(entry)).toBe(whole);
  }
});

test("processes may fill it at the same time", async () => {
  const project = projectOf();
  const start = () => nodeIn(project, "--import", "pin-init/register", "src/main.ts");
  const results = await Promise.all([start(), start(), start(), start()]);
  expect(results.map(({ output }) => output)).toEqual(["1\n", "1\n", "1\n", "1\n"]);
  expect(entriesOf(project)).toHaveLength(1);
  expect(await run(project)).toBe("1 warm");
});

test("a cache that cannot be written is no error", async () => {
  // Permissions would not stop root.
  const project = projectOf({ "node_modules/.cache": "a file, not a folder" });
  expect([await run(project), await run(project)]).toEqual(["1 cold", "1 cold"]);
});

test("PIN_INIT_CACHE moves it, or turns it off", async () => {
  const project = projectOf();
  expect(await run(project, { PIN_INIT_CACHE: "0" })).toBe("1 cold");
  expect(await run(project, { PIN_INIT_CACHE: "elsewhere" })).toBe("1 cold");
  expect(await run(project, { PIN_INIT_CACHE: "elsewhere" })).toBe("1 warm");
  expect(fs.readdirSync(project)).not.toContain("0");
  expect(() => entriesOf(project)).toThrow("ENOENT");
});
