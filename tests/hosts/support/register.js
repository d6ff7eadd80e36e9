// The tests of `pin-init/register`, for one Node.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { root } from "../../support/project.js";
import { SOURCES } from "./app.js";
import { testHost } from "./host.js";
import { link, packedProject } from "./packed.js";
import { runIn, succeeded } from "./processes.js";
import { CORRECTED, EXAMPLE } from "./programs.js";
import { SAME_PROGRAMS, filesOf } from "./same-programs.js";
import { documentedCommands, edited, tsconfig } from "./snippets.js";

export function testRegister(node, major) {
  const [, ...args] = documentedCommands("Node")[0].split(" ");
  const run = (project) => runIn(project, node, args);
  const runFiles = (files) => run(packedProject(files));
  const printed = async (files) => (await succeeded(runFiles(files))).output;

  test(`this is Node ${major}`, async () => {
    expect((await runIn(".", node, ["--version"])).stdout).toMatch(`v${major}.`);
  });

  const config = tsconfig({}, { sources: SOURCES });
  testHost(`Node ${major} with ES modules`, { files: { "tsconfig.json": config }, run });
  testHost(`Node ${major} with CommonJS`, {
    files: { "tsconfig.json": config, "package.json": { type: "commonjs" } },
    run,
  });

  test("--require works too", async () => {
    const project = packedProject({ "package.json": { type: "commonjs" }, "main.ts": EXAMPLE });
    const { output } = await runIn(project, node, ["--require", "pin-init/register", "main.ts"]);
    expect(output).toBe("24 42\n");
  });

  test.each([
    ["module", []],
    ["commonjs", []],
    ["module", ["--preserve-symlinks"]],
  ])("pin-init itself may be linked, with an empty cache: %s %s", async (type, flags) => {
    const project = packedProject({ "package.json": { type }, "src/main.ts": EXAMPLE });
    const checkout = path.join(project, "vendor/pin-init");
    fs.mkdirSync(path.dirname(checkout));
    fs.renameSync(path.join(project, "node_modules/pin-init"), checkout);
    fs.symlinkSync(
      path.join(root, "node_modules"),
      path.join(checkout, "node_modules"),
      "junction",
    );
    link(project, "pin-init", checkout);
    const env = { PIN_INIT_CACHE: path.join(project, "cache") };
    expect((await runIn(project, node, [...flags, ...args], env)).output).toBe("24 42\n");
  });

  test("the entry may leave out the extension", async () => {
    const project = packedProject({ "main.ts": "console.log(1 as number);" });
    const { output } = await runIn(project, node, ["--import", "pin-init/register", "main"]);
    expect(output).toBe("1\n");
  });

  test.runIf(major >= 22)("an import finds the names behind `export *` in CommonJS", async () => {
    const output = await printed({
      "src/main.ts": 'import { a } from "./all.cjs"; console.log(a);',
      "src/all.cts": 'export * from "./a.cjs";',
      "src/a.cts": "export const a: number = 1;",
    });
    expect(output).toBe("1\n");
  });

  test("with no type in package.json, the syntax decides the format", async () => {
    const output = await printed({
      "package.json": {},
      "src/main.ts": `import "./old.js"; import "./loop.js"; import "./held.js";
        await 0; console.log(typeof import.meta.url);`,
      "src/loop.ts": "for await (const _ of []);",
      "src/held.ts": "{ await using _ = null; }",
      "src/old.ts": 'import os = require("node:os"); console.log(typeof __dirname, typeof os);',
    });
    expect(output).toBe("string object\nstring\n");
  });

  test.each(["module", "commonjs"])("imports may leave out the extension in %s", async (type) => {
    const output = await printed({
      "package.json": { type },
      "src/main.ts": 'import "./file"; import "./folder"; import "./named.ts";',
      "src/file.ts": CORRECTED,
      "src/folder/index.ts": "enum Size { Two = 2 } console.log(Size.Two);",
      "src/named.ts": "console.log(3 as number);",
    });
    expect(output).toBe("1\n2\n3\n");
  });

  test("JSX and decorators follow tsconfig.json, also through extends", async () => {
    const options = { jsx: "react", jsxFactory: "String", experimentalDecorators: true };
    const output = await printed({
      "base.json": { compilerOptions: options },
      "tsconfig.json": { extends: "./base.json" },
      "src/main.ts": 'import "./view.js";',
      "src/view.tsx": `const show = (_: object, key: string) => console.log(key, <b />);
        class Old { @show method() {} }`,
    });
    expect(output).toBe("method b\n");
  });

  test("require() is whole in CommonJS that is run or imported", async () => {
    const probe = 'console.log(typeof require.cache, require("./data.json") as number);';
    const output = await printed({
      "package.json": { type: "commonjs" },
      "src/main.ts": `${probe} if (require.main === module) require("./plain.js");`,
      "src/plain.js": 'import("./imported.cts");',
      "src/imported.cts": probe,
      "src/data.json": "7",
    });
    expect(output).toBe("object 7\nobject 7\n");
  });

  test("`using` works in JavaScript that has macros", async () => {
    const files = {
      "src/main.ts": 'import "./a.js";',
      "src/a.js": edited(EXAMPLE, /<\{.*\}>/, ""),
    };
    expect(await printed(files)).toBe("24 42\n");
  });

  test("a syntax error is reported with its place", async () => {
    const { status, output } = await runFiles({ "src/main.ts": "\nconst a: = 1;" });
    expect(status).toBe(1);
    expect(output).toMatch(/main\.ts:2:10 - error: Type expected/);
  });

  test("a broken tsconfig.json is named as the cause", async () => {
    const files = { "tsconfig.json": { extends: "./gone.json" }, "src/main.ts": "" };
    expect((await runFiles(files)).output).toMatch(/cannot read the tsconfig\.json.*gone\.json/);
  });

  test("require() of an ES module works, or says why not", async () => {
    const { output } = await runFiles({
      "package.json": { type: "commonjs" },
      "src/main.ts": 'require("./module.mjs"); require("./meta.mjs");',
      "src/module.mts": CORRECTED,
      "src/meta.mts": "console.log(typeof import.meta.url);",
    });
    expect(output).toMatch(
      major < 22 ? /^1\n[^]*meta\.mts is an ES module.*Use import\(\)/ : /^1\nstring\n$/,
    );
  });

  test.each(SAME_PROGRAMS)("$name", async (program) => {
    expect(await printed(filesOf(program))).toBe(program.prints);
  });

  test("linked packages, URLs, require.resolve() and JSON with an attribute work", async () => {
    const project = packedProject({
      "linked/package.json": { type: "module", main: "index.ts" },
      "linked/index.ts": "export const a: number = 1;",
      "src/b c.ts": "export const b: number = 2;",
      "src/data.json": "3",
      "src/common.cts": 'console.log(require.resolve("./b c").endsWith(".ts"));',
      "src/main.ts": `import { a } from "linked"; import { b } from "./b%20c.js?query"; import "./common.cjs";
        import data from "./data.json" with { type: "json" };
        console.log(a, b, data, import.meta.resolve("./data.json").endsWith("/data.json"));`,
    });
    link(project, "linked", `${project}/linked`);
    expect((await succeeded(run(project))).stdout).toBe("true\n1 2 3 true\n");
  });

  test("UTF-16 is read as tsc reads it", async () => {
    const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
    const output = await printed({
      "base.json": utf16('{ "compilerOptions": { "useDefineForClassFields": false } }').swap16(),
      "tsconfig.json": utf16('{ "extends": "./base.json" }'),
      "src/main.ts": utf16(`${CORRECTED} console.log("é" in new (class { é: unknown })());`),
    });
    expect(output).toBe("1\nfalse\n");
  });

  const ours = ["--import", "pin-init/register"];
  const other = ["--import", "./other.js"];
  test.each([
    ["before", [...other, ...ours]],
    ["after", [...ours, ...other]],
  ])("a hook that is registered %s ours sees each file", async (_, flags) => {
    const project = packedProject({
      "other.js": 'import { register } from "node:module"; register("./hook.js", import.meta.url);',
      "hook.js": `export async function load(url, context, next) {
        const loaded = await next(url, context);
        if (!url.includes("/src/")) return loaded;
        return { ...loaded, source: String(loaded.source).replace('"unseen"', '"seen"') };
      }`,
      "src/main.ts": `import "./plain.js"; ${CORRECTED} console.log("unseen");`,
      "src/plain.js": '// pin-init\nconsole.log("unseen");',
    });
    const { stdout, output } = await runIn(project, node, [...flags, "src/main.ts"]);
    expect(stdout, output).toBe("seen\n1\nseen\n");
  });
}
