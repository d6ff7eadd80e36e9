// Which exports of a module in `sources` are macros, and which package they come from.
import path from "node:path";
import { transformSync } from "esbuild";
import { expand } from "pin-init/expand";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { evaluate, outputs } from "./support/outputs.js";
import { emptyProject, writeFiles } from "./support/project.js";

const pin = evaluate('module.exports = require("pin-init")');
const internal = evaluate('module.exports = require("pin-init/internal")');

const OWN = "export function init(a, b) { return [a, b]; } export const run = (a) => a;";
const MAIN = `import { Box, PinData, init, pinInit, run } from "./lib.js";
  class A extends PinData {}
  export const result = [init("a", { b: 1 }), run(2), Box.pinInit(pinInit(A, { c: run(3) })).c];`;

/** Compiles and runs `source` as main.js of a folder, in which only `runtime` can be imported. */
function runIn(files, source, { sources = ["./lib.js"], runtime = "pin-init", output = "text" }) {
  const folder = emptyProject(files);
  const absolute = sources.map((name) => (name.startsWith(".") ? path.join(folder, name) : name));
  const options = { format: "cjs", sources: absolute };
  const code = outputs[output](source, path.join(folder, "main.js"), options);
  expect(code.match(/[\w-]+\/internal/g)).toEqual([`${runtime}/internal`]);
  const lib = { ...pin, init: (a, b) => [a, b], run: (a) => a };
  const modules = { "./lib.js": lib, "@/lib": lib, [runtime]: pin, [`${runtime}/memory`]: pin };
  return evaluate(code, { ...modules, [`${runtime}/internal`]: internal }).result;
}

const compilers = {
  source: (code) => code,
  tsc: (code) => ts.transpile(code, { module: "commonjs", target: "es2022" }),
  esbuild: (code) => transformSync(code, { format: "cjs" }).code,
};

describe.each(["pin-init", "pin-init-runtime"])("over %s", (runtime) => {
  const names = "{ Box, PinData, pinInit }";
  const barrels = [
    `export ${names} from "${runtime}"; ${OWN}`,
    `export * from "${runtime}"; ${OWN}`,
    `import ${names} from "${runtime}"; export ${names}; export { init, run } from "./own.js";`,
    `export * from "./inner.js"; export * from "./own.js"; export * from "./lib.js";`,
    `export * from "${runtime}"; export { run } from "node:test"; export { init } from "other";`,
  ];
  const others = {
    "own.js": OWN,
    "inner.js": `export ${names} from "${runtime}";`,
    "node_modules/other/index.js": "exports.init = () => {};",
  };
  const expected = [["a", { b: 1 }], 2, 3];

  describe.each(Object.entries(compilers))("as %s", (_, compile) => {
    test.each(barrels)("its own init and run are left alone: %s", (barrel) => {
      const files = { ...others, "lib.js": compile(barrel) };
      expect(runIn(files, MAIN, { runtime })).toEqual(expected);
    });
  });

  test.each([
    `const ${names} = require("${runtime}"); module.exports = { Box, PinData, pinInit, init() {}, run };`,
    `module.exports = { ...require("${runtime}"), init: () => {}, run: function () {} };`,
  ])("and in CommonJS that is written by hand: %s", (barrel) => {
    expect(runIn({ "lib.js": barrel }, MAIN, { runtime, output: "nodes" })).toEqual(expected);
  });

  test.each([["@/lib"], ["./lib.js"]])("an alias in `paths` finds the source %s", (source) => {
    const tsconfig = { compilerOptions: { paths: { "@/*": ["./*"] } } };
    const files = { "tsconfig.json": tsconfig, "lib.js": barrels[1] };
    const main = MAIN.replace("./lib.js", "@/lib");
    expect(runIn(files, main, { runtime, sources: [source] })).toEqual(expected);
  });

  const simple = (specifier) => `import ${names} from "${specifier}";
    class A extends PinData {}
    export const result = Box.pinInit(pinInit(A, { c: 3 })).c;`;

  test.each(["text", "nodes"])("a direct import gets its own /internal in %s", (output) => {
    expect(runIn({}, simple(runtime), { runtime, output })).toBe(3);
  });

  test("behind an alias that cannot be read, package.json names the package", () => {
    const files = { "package.json": { dependencies: { [runtime]: "*" } } };
    expect(runIn(files, simple("@/lib"), { runtime, sources: ["@/lib"] })).toBe(3);
  });

  test("a struct is known, and expanded code is not expanded again", () => {
    const source = `import { pinInit } from "${runtime}"; import { struct, u8 } from "${runtime}/memory";
      class A extends struct({ a: u8 }) {} pinInit(A, { b: 1 });`;
    expect(expand(source, "a.js").diagnostics.map(({ name }) => name)).toContain("unknown-field");
    const { code } = expand(simple(runtime), "a.js");
    expect(expand(code, "a.js")).toEqual({ code, map: null, diagnostics: [] });
  });
});

test("a barrel may rename a macro, or export the whole module", () => {
  const folder = emptyProject({
    "lib.ts": 'export { pinInit as make } from "pin-init"; export * as all from "pin-init";',
  });
  const source = `import { all, make } from "./lib.js";
    class A extends all.PinData {}
    export const result = [make(A, { a: 1 }), all.init(A, { a: 2 })].map((each) => all.Box.pinInit(each).a);`;
  const options = { format: "cjs", sources: [path.join(folder, "lib.ts")] };
  const code = outputs.text(source, path.join(folder, "main.ts"), options);
  expect(evaluate(code, { "./lib.js": { all: pin } }).result).toEqual([1, 2]);
});

describe.each(Object.entries(compilers).slice(1))("a program that %s compiles", (_, compile) => {
  /** Runs main.js and the modules that it imports, having expanded it before or after compiling. */
  function results(files, main) {
    const compiled = Object.fromEntries(
      Object.entries(files).map(([name, code]) => [name, compile(code)]),
    );
    const modules = {};
    for (const [name, code] of Object.entries(compiled))
      modules[`./${name}`] = evaluate(code, modules);
    return [
      [files, main],
      [compiled, compile(main)],
    ].map(([onDisk, source]) => {
      const folder = emptyProject(onDisk);
      const options = { format: "cjs", sources: [path.join(folder, "lib.js")] };
      return evaluate(outputs.text(source, path.join(folder, "main.js"), options), modules).result;
    });
  }
  const RENAMED = 'export { pinInit as make } from "pin-init";';
  const DEFAULT = 'export { pinInit as default } from "pin-init";';
  const ALL = 'export * from "pin-init";';

  test.each([
    [RENAMED, 'export * from "./inner.js";', "{ make }", "make"],
    [RENAMED, `${ALL} export * from "./inner.js";`, "{ make }", "make"],
    [RENAMED, 'export * as all from "./inner.js";', "{ all }", "all.make"],
    ["", DEFAULT, "make", "make"],
    ["", DEFAULT, "* as lib", "lib.default"],
    [DEFAULT, 'import make from "./inner.js"; export { make };', "{ make }", "make"],
    ["", 'import * as pin from "pin-init"; export default pin;', "pin", "pin.pinInit"],
    [OWN, `${ALL} export * as own from "./inner.js";`, "{ init }", "init"],
    [
      `${OWN} export default 1;`,
      `${ALL} import a from "./inner.js"; export default a;`,
      "{ init }",
      "init",
    ],
  ])("finds the macro behind %s %s", (inner, lib, clause, callee) => {
    const main = `import ${clause} from "./lib.js"; import { Box, PinData, from } from "pin-init";
      class A extends PinData {}
      export const result = Box.pinInit(${callee}(A, { a: 1, b: from(null) })).a;`;
    expect(results({ "inner.js": inner, "lib.js": lib }, main)).toEqual([1, 1]);
  });

  const own = "((_, fields) => fields.a)";
  test.each([
    [
      "export default function (_, { a }) { return a; }",
      'export { default as init } from "./inner.js";',
    ],
    [`export default ${own};`, 'import init from "./inner.js"; export { init };'],
    [
      `export const init = globalThis.none || ${own};`,
      'export * from "./inner.js";',
      "{ init }",
      "init",
      "",
    ],
    ["", `export const init = globalThis.none ?? ${own};`],
    ["", `export let init; [init] = [${own}];`],
    ["", `export let init, other; other = init = ${own};`],
    ["", "export default function (_, { a }) { return a; }", "init"],
    [`export const init = ${own};`, 'export * as own from "./inner.js";', "{ own }", "own.init"],
  ])("keeps its own init: %s %s", (inner, lib, clause = "{ init }", callee = "init", all = ALL) => {
    const main = `import ${clause} from "./lib.js"; class A {} export const result = ${callee}(A, { a: 1 });`;
    expect(results({ "inner.js": inner, "lib.js": all + lib }, main)).toEqual([1, 1]);
  });
});

test("a macro may reach a barrel by two ways, or through a bundle that cannot be read", () => {
  const passOn = 'export { Box, PinData, pinInit } from "./bundle.js";';
  const files = {
    "lib.js": `export * from "./a.js"; export * from "./b.js"; export { init, run } from "./umd.js";`,
    "a.js": passOn,
    "b.js": passOn,
    "bundle.js":
      'const p = require("pin-init"); d(e, { Box: () => p.Box, pinInit: () => p.pinInit });',
    "umd.js": "((e) => { e.init = e.run = () => {}; })(this);",
  };
  expect(runIn(files, MAIN, {})).toEqual([["a", { b: 1 }], 2, 3]);
});

test("a barrel that is passed on as a value is judged by what it exports", () => {
  const folder = emptyProject({ "lib.js": `export { pinInit as make } from "pin-init"; ${OWN}` });
  const errorsOf = (name) =>
    expand(
      `const load = () => import("./lib.js"); (await load()).${name}(A, {});`,
      path.join(folder, "a.js"),
      { sources: [path.join(folder, "lib.js")] },
    ).diagnostics;
  expect(errorsOf("make")).toMatchObject([{ name: "macro-as-value" }]);
  expect(errorsOf("init")).toEqual([]);
});

test("a barrel that is edited is read again", () => {
  const folder = emptyProject({ "lib.ts": OWN });
  const source = 'import { init } from "./lib.js"; init(A, {});';
  const isExpanded = () =>
    expand(source, path.join(folder, "a.ts"), { sources: [path.join(folder, "lib.ts")] }).map;
  expect(isExpanded()).toBe(null);
  writeFiles(folder, { "lib.ts": 'export * from "pin-init";' });
  expect(isExpanded()).not.toBe(null);
});
