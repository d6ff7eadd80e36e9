// Field expressions that compilers rewrite for old targets. Each output has to expand, and to give
// what the source gives.
import { createRequire } from "node:module";
import babel from "@babel/core";
import swc from "@swc/core";
import { expand } from "pin-init/expand";
import { describe, expect, test } from "vitest";
import { evaluate, outputs } from "../support/outputs.js";
import { emptyProject, root } from "../support/project.js";

const require = createRequire(`${root}/package.json`);
const [ts, esbuild] = [require("typescript"), require("esbuild")];

const EXPRESSIONS = [
  "input.deep?.list?.[0] ?? 1",
  "input.get?.()",
  "(input.missing ??= 2, input.missing ||= 3, input.missing &&= 4)",
  "A.#total++ + (A.#total **= 2)",
  "self.#count",
  "(self.#count = 5)",
  "(self.#count += 2) + self.#count++ + --self.#count",
  "(self.#count ??= 1)",
  "self.#list.length + self.#list.push(1)",
  "self.#doubled",
  "([self.#count] = [8])[0]",
  "self?.first",
  "self.first?.toFixed?.(1)",
  "(self.first ??= 1)",
  "#count in input",
  "new (class { static a = 1; #b = 2; c = this.#b; })().c",
  "(({ deep, ...rest }) => Object.keys({ ...rest }).length)(input)",
  "(() => { try { throw 1; } catch { return this === A; } })()",
  "arguments.length + String.raw`\\n`",
  "super.name",
];

const sourceFor = (
  macro,
  arrow,
) => `import { AsyncPinData, Box, PinData, from, ok, run, ${macro} } from "pin-init";
  class A extends ${macro === "asyncPinInit" ? "AsyncPinData" : "PinData"} {
    static #total = 1;
    #count = 1;
    #list = [];
    get #doubled() { return this.#count * 2; }
    static make(input) {
      return [${EXPRESSIONS.map(
        (each) =>
          `${macro}(A, ${arrow} => ({ first: 7, ...run(() => void (input.deep?.list ?? 0)), value: ${each}, owned: from(ok(input.get?.())) }))`,
      ).join(",\n")}];
    }
  }
  const built = A.make({ deep: { list: [6] }, get: () => 9 }).map((each) => Box.${macro === "init" ? "init" : macro}(each));
  export const result = Promise.all(built).then((all) => all.map((each) => [each.value, each.owned]));`;

const compilers = {
  tsc: (code, year) => ts.transpile(code, { target: `es${year}`, module: "commonjs" }),
  esbuild: (code, year) => esbuild.transformSync(code, { target: `es${year}`, format: "cjs" }).code,
  SWC: (code, year) =>
    swc.transformSync(code, {
      jsc: { target: `es${year}` },
      module: { type: "commonjs" },
      swcrc: false,
    }).code,
  Babel: (code, year) => {
    const targets = { node: { 2018: "10", 2019: "12", 2020: "14", 2021: "15", 2022: "18" }[year] };
    const options = { cwd: import.meta.dirname, configFile: false };
    return babel.transformSync(code, { ...options, presets: [["@babel/preset-env", { targets }]] })
      .code;
  },
};

describe.each([
  ["init", "(self)"],
  ["pinInit", "(self)"],
  ["asyncPinInit", "async (self)"],
])("%s", (macro, arrow) => {
  const source = sourceFor(macro, arrow);

  test.each(Object.keys(compilers))("through %s", async (name) => {
    const expected = await evaluate(outputs.text(source, "a.js", { format: "cjs" })).result;
    expect(expected.slice(0, 2)).toEqual([
      [6, 9],
      [9, 9],
    ]);
    for (const year of [2018, 2019, 2020, 2021, 2022]) {
      for (const optimize of [true, false]) {
        const compiled = compilers[name](source, year);
        const { code, diagnostics } = expand(compiled, "a.js", { optimize });
        const lines = compiled.split("\n");
        expect(
          diagnostics.map(({ name, line }) => `${year} ${name} ${lines[line - 1].trim()}`),
        ).toEqual([]);
        expect(await evaluate(code).result, `${year}`).toEqual(expected);
      }
    }
  });
});

test.each(["SWC", "Babel"])("a barrel that %s has compiled keeps its own init", (name) => {
  const main = 'const lib = require("./lib.js"); lib.init(A, { a: 1 }); lib.pinInit(A, { b: 1 });';
  for (const ours of ["*", "{ pinInit }"]) {
    const barrel = `export ${ours} from "pin-init-runtime"; export const init = () => {};`;
    const folder = emptyProject({ "lib.js": compilers[name](barrel, 2020) });
    const { code } = expand(main, `${folder}/main.js`, { sources: [`${folder}/lib.js`] });
    expect(code).toMatch(/pin-init-runtime\/internal[^]*lib\.init\(A, \{ a: 1 \}\)/);
    expect(code).not.toContain("lib.pinInit");
  }
});
