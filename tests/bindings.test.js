// Ways to get at the macros that an ES module fixture cannot show.
import { expand } from "pin-init/expand";
import { describe, expect, test } from "vitest";
import { evaluate, outputs } from "./support/outputs.js";
import { linkedProject, node } from "./support/project.js";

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
    ["a.ts", `import ${names} from "pin-init"; const Symbol = 1; ${build()} export { built };`],
  ])("%s: %s", (file, source) => {
    const { built } = evaluate(compile(source, file, { format: "cjs" }));
    expect({ ...built }).toEqual({ a: null, b: 1 });
  });
});

test("a dynamic import is followed", async () => {
  const source = `const ${names} = await import("pin-init"); ${build()} console.log(built);`;
  const project = linkedProject({ "main.js": expand(source, "main.js").code });
  expect((await node(["main.js"], project)).output).toBe("A { a: null, b: 1 }\n");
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
  "// pin-init\nfunction flow(a: ?string) {}",
])("what is not ours is left alone: %s", (code) => {
  expect(expand(code, "a.ts")).toEqual({ code, map: null, diagnostics: [] });
});
