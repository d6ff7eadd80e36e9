// Ways to get at the macros that an ES module fixture cannot show.
import path from "node:path";
import { transformSync } from "esbuild";
import { expand } from "pin-init/expand";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { evaluate, outputs } from "./support/outputs.js";
import { linkedProject, node, writeFiles } from "./support/project.js";

const build = (prefix = "") =>
  `class A extends ${prefix}PinData {}
   const built = ${prefix}Box.pinInit(${prefix}pinInit(A, { a: ${prefix}from(null), b: 1 }));`;
const names = "{ Box, PinData, from, pinInit }";

describe.each(Object.entries(outputs))("the %s output", (_, compile) => {
  test.each([
    ["a.cjs", `const ${names} = require("pin-init"); ${build()} module.exports = { built };`],
    ["a.js", `var pin = require("pin-init"), same = pin; ${build("same.")} exports.built = built;`],
    ["a.js", `${build('require("pin-init").')} exports.built = built;`],
    [
      "a.js",
      `(function () { const ${names} = require("pin-init"); ${build()} exports.built = built; })();`,
    ],
    ["a.cts", `import pin = require("pin-init"); ${build("pin.")} export = { built };`],
    [
      "a.ts",
      `import ${names} from "pin-init"; namespace N { ${build()} export const b = built; } export const built = N.b;`,
    ],
    [
      "a.ts",
      `import * as pin from "pin-init"; import make = pin.pinInit; ${build("pin.").replace("pin.pinInit(A", "make(A")} export { built };`,
    ],
    [
      "a.ts",
      `import * as pin from "pin-init"; namespace N { import make = pin.pinInit; ${build("pin.").replace("pin.pinInit(A", "make(A")} export const b = built; } export const built = N.b;`,
    ],
    ["a.cts", `const ${names} = require("pin-init" as string); ${build()} export = { built };`],
    ["a.ts", `import ${names} from "pin-init"; const Symbol = 1; ${build()} export { built };`],
  ])("%s: %s", (file, source) => {
    const { built } = evaluate(compile(source, file, { format: "cjs" }));
    expect({ ...built }).toEqual({ a: null, b: 1 });
  });
});

const use = (prefix) => `${build(prefix)} console.log(built);`;
const DYNAMIC = [
  `(async () => { const ${names} = await import("pin-init"); ${use()} })();`,
  `import("pin-init").then((${names}) => { ${use()} });`,
  `import("pin-init").then(function (pin) { ${use("pin.")} });`,
  `const loading = import("pin-init"); (async () => { const pin = await loading; ${use("pin.")} })();`,
  `let pin; (async () => { pin = await import(\`pin-init\`); ${use("pin.")} })();`,
  `(async () => { const [, ${names}] = await Promise.all([0, import("pin-init")]); ${use()} })();`,
  `const NAME = "pin-init"; import(NAME).then((${names}) => { ${use()} });`,
  `import(("pin-init")).then((${names}) => { ${use()} });`,
];
const UNCOMPILED = [
  `const ${names} = await import("pin-init" as string);`,
  `const NAME = "pin-init"; const ${names} = await import(NAME);`,
  `const ${names} = await import(import.meta.resolve("pin-init"));`,
  `import { createRequire as make } from "node:module"; const load = make(import.meta.url), ${names} = load("pin-init");`,
  `let kept; const ${names} = (kept = await import("pin-init"));`,
];

test("a specifier or a loader under another name is followed", async () => {
  const files = UNCOMPILED.map((head, at) => [`${at}.js`, outputs.text(head + use(), "a.mts")]);
  const project = linkedProject({
    ...Object.fromEntries(files),
    "main.js": files.map(([name]) => `await import("./${name}");`).join("\n"),
  });
  const { output } = await node(["main.js"], project);
  expect(output).toBe("A { a: null, b: 1 }\n".repeat(files.length));
});

test("a dynamic import is followed, and the generated import has the file's format", async () => {
  const lowered = { supported: { "dynamic-import": false }, format: "cjs" };
  const forms = DYNAMIC.flatMap((source) => [
    ["module/a.js", source],
    ["common/a.js", source],
    ["module/a.cjs", source],
    ["common/a.mjs", source],
    ["common/a.js", ts.transpile(source, { module: "commonjs", target: "es2018" })],
    ["common/a.js", transformSync(source, lowered).code],
  ]).map(([name, source], index) => [name.replace("a.", `${index}.`), source]);
  const project = linkedProject({
    "common/package.json": {},
    "main.js": forms.map(([name]) => `await import("./${name}");`).join("\n"),
  });
  for (const [name, source] of forms) {
    writeFiles(project, { [name]: expand(source, path.join(project, name)).code });
  }
  const { output } = await node(["main.js"], project);
  expect(output).toBe("A { a: null, b: 1 }\n".repeat(forms.length));
});

test.each([
  ["a.cts", 'import type { T } from "t"; const pin = require("pin-init");', "const"],
  ["a.ts", 'export type T = 1; const pin = require("pin-init"); module.exports = 1;', "const"],
  ["a.ts", 'import pin = require("pin-init"); export = 1;', "const"],
  ["a.js", 'const pin = createRequire(import.meta.url)("pin-init");', "import"],
  ["a.mjs", 'const load = createRequire(url), pin = load("pin-init");', "import"],
])("%s with %s starts with %s", (file, head, keyword) => {
  expect(expand(`${head} ${build("pin.")}`, file).code.split(" ")[0]).toBe(keyword);
});

test.each([
  'import("pin-init").then(start); function start({ pinInit }) { pinInit(A, {}); }',
  'const tools = { pin: require("pin-init") }; tools.pin.init(A, () => ({}));',
  'import * as pin from "pin-init"; pin[name](A, {});',
  'import pin from "pin-init"; pin.pinInit(A, {});',
  'let pinInit; ({ pinInit } = await import("pin-init")); pinInit(A, {});',
  'const load = () => import("pin-init"); (await load()).pinInit(A, {});',
  'const load = () => import("pin-init"); const { init: make } = await load(); make(A, {});',
  'const load = () => import("pin-init"); const make = (await load()).init; make(A, {});',
  'const load = () => import("pin-init"); (await load())["init"](A, {});',
  'const load = () => import("pin-init"); load().then(({ pinInit: make }) => make(A, {}));',
  'const load = () => import("pin-init"), pin = await load(); (type) => pin.pinInit(type, { a });',
  'let make; try { ({ pinInit: make } = await import("pin-init")); } catch {} make(A, {});',
  'let kept; async function load() { return (kept ??= await import("pin-init")); } const pin = await load("why"); pin.init(A, {});',
  'const load = (name) => import(name); const { init } = await load("pin-init"); init(A, {});',
  'import { load } from "other"; const { pinInit } = await load("pin-init"); pinInit(A, {});',
  'for (const name of ["pin-init"]) (await import(name)).pinInit(A, {});',
  'class S { async go() { Object.assign(this, await import("pin-init")); this.pinInit(A, {}); } }',
  'const { default: { pinInit } } = await import("pin-init"); pinInit(A, {});',
  '__importDefault(require("pin-init")).default.pinInit(A, {});',
])("a macro that cannot be followed is an error: %s", (code) => {
  expect(expand(code, "a.js").diagnostics).toMatchObject([{ name: "macro-as-value" }]);
});

test.each([
  'const a = `; import { pinInit } from "pin-init"; pinInit(A, {});',
  'import { pinInit } from "pin-init"; /* pinInit(A, {});',
])("a file that imports the package has to parse: %s", (code) => {
  expect(expand(code, "a.js").diagnostics).toMatchObject([{ name: "syntax-error" }]);
});

test("minified code stays valid", () => {
  const source =
    'const p=require("pin-init");class A extends p.PinData{static n(a){return(0,p.init)(A,{a,b:(0,p.from)(null)})}}exports.built=p.Box.init(A.n(1))';
  expect({ ...evaluate(expand(source, "a.js").code).built }).toEqual({ a: 1, b: null });
});

test.each([
  'import { init, from } from "other"; import "pin-init"; init(A, { a: from(1) });',
  'import type { init } from "pin-init"; init(A, {});',
  'import { init } from "pin-init-extras"; init(A, {});',
  'import * as pin from "pin-init"; import { init } from "a"; use(pin); init(A, {});',
  'import * as pin from "pin-init"; use(pin); app.init(name, {}); pin.Box.asyncPinInit(A, {});',
  'use(require("pin-init")); const init = () => {}, other = require("a"); init(A, {}); other.init(A, {});',
  'const load = () => import("pin-init"), { Box, assemble } = await load(); assemble(A, () => ({})); Box.asyncPinInit(B, { signal });',
  'const load = () => import("pin-init"), home = pick(await load()); home.asyncPinInit(made, { signal, grace });',
  'const load = (name) => import(name), pin = await load("pin-init"), other = await load("a"); other.init(A, {});',
  'const log = logger("pin-init"); log.init(A, {}); (plugin) => plugin.init(A, {});',
  'use(require("pin-init")); (board) => board.pinInit(led, { mode: 1 }); const { init: start } = require("a"); start(A, {});',
  'use(require("pin-init")); class S { pinInit() {} go() { this.pinInit(A, {}); this.init(A, {}); } }',
  'import "pin-init"; const a = b, b = a; import(a);',
  "// pin-init\nfunction flow(a: ?string) {}",
])("what is not ours is left alone: %s", (code) => {
  expect(expand(code, "a.ts")).toEqual({ code, map: null, diagnostics: [] });
});
