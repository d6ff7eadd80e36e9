import path from "node:path";
import { expand } from "pin-init/expand";
import { describe, expect, test } from "vitest";
import { CATALOGUE } from "../transformer/diagnostics/catalogue.ts";
import { programOf } from "./support/outputs.js";
import { fixturesIn, read, root } from "./support/project.js";

const fixtures = fixturesIn("macro-errors");
const diagnose = (source, fileName = "file.ts") => expand(source, fileName).diagnostics;

describe.each(fixtures)("%s", (file) => {
  const source = read(file);

  test("gives the one error it is named after", async () => {
    const { code, diagnostics } = expand(source, file);
    const name = path.basename(file).split(/[_.]/)[0];
    expect(diagnostics.map((diagnostic) => diagnostic.name)).toEqual([name]);
    expect(code).toBe(source);
    const [{ line, column, start, end, code: number, message }] = diagnostics;
    const report = `${line}:${column} ${number} ${message}\n\n${source.slice(start, end)}\n`;
    await expect(report).toMatchFileSnapshot(path.join(root, file.replace(/ts$/, "txt")));
  });

  test("gives the same error through the compiler", () => {
    const [{ code, start, end, message }] = diagnose(source, file);
    const program = programOf(source, file);
    expect(program.getSemanticDiagnostics().filter((found) => found.code > 90_000)).toMatchObject([
      { code, start, length: end - start, messageText: message },
    ]);
  });
});

test("each case of the catalogue has a fixture", () => {
  const messages = fixtures.map((file) => diagnose(read(file), file)[0].message);
  // A file that does not parse, or is huge, cannot be kept as a fixture.
  const { "syntax-error": _syntax, "limit-exceeded": _limit, ...rest } = CATALOGUE;
  const untested = Object.entries(rest).flatMap(([name, { cases }]) =>
    Object.values(cases).filter(({ problem }) => {
      const parts = [`[${name}]`, ...problem.split("{subject}")];
      return !messages.some((message) => parts.every((part) => message.includes(part)));
    }),
  );
  expect(untested).toEqual([]);
});

const header = `import * as pin from "pin-init";
import { AsyncPinData, PinData, asyncPinInit, defer, from, init, pinInit, run } from "pin-init";
import { pinnedDrop, stackAsyncPinInit, stackPinInit, stackTryPinInit, zeroed } from "pin-init";
`;

test("all of a file's errors come in one pass, in order", () => {
  const source = `${header}
    class P extends PinData<{ x: number }> {}
    const build = pinInit;
    pinInit(P, (self) => ({ x: self.x, x: 2, y: await z }));
    from(1);`;
  expect(diagnose(source).map(({ name }) => name)).toEqual([
    "macro-as-value",
    "read-before-init",
    "duplicate-field",
    "unknown-field",
    "escape",
    "marker-misplaced",
  ]);
});

test.each([
  ['pinInit(T, { 1: 0, "1": 0 })', "duplicate-field"],
  ["pinInit(T, { 0x10: 0, 16n: 0 })", "duplicate-field"],
  ['pinInit(T, { "__proto__": 0 })', "not-a-field"],
  ["pinInit(T, { __proto__ })", "not-a-field"],
  ["pinInit(T, { a = 1 })", "syntax-error"],
  ["pinInit(T, { a: 1", "syntax-error"],
  ["pinInit(...both)", "not-a-literal"],
  ["pinInit(T, function () { return {}; })", "escape"],
  ["pinInit(T, { a: { [await key]() {} } })", "escape"],
  ["asyncPinInit(T, async () => ({ a: from(pinInit(U, { b: await c })) }))", "escape"],
  ["asyncPinInit(T, async () => ({ ...pin.parallel({ ...run(f) }) }))", "marker-misplaced"],
  ["pinInit(T, { a: b ?? from(c) })", "marker-misplaced"],
  ["pinInit(T, { a: from(from(c)) })", "marker-misplaced"],
  ['pinInit(T, (self) => ({ a: self["a"] }))', "read-before-init"],
  ["pinInit(T, (self) => ({ a: self.b++, b: 1 }))", "read-before-init"],
  ["init(T, (self) => ({ a: 1, b: init(U, { c: self.a }) }))", "self-escapes"],
  ["init(T, (self) => ({ self }))", "self-escapes"],
  ["pinInit.call(null, T, {})", "macro-as-value"],
  ["[1].map(pin.from)", "macro-as-value"],
  ["export default pinInit", "macro-as-value"],
  ["f(stackPinInit(a))", "needs-using"],
  ["using a = stackPinInit(b).field", "needs-using"],
  ["a[pinnedDrop].call(a)", "pinned-drop-called"],
  ["class A extends B { close() { super[pinnedDrop](); } }", "pinned-drop-called"],
  [
    "class A extends AsyncPinData<{}> {} class B extends A { [Symbol.asyncDispose] = f }",
    "dispose-overridden",
  ],
])("%s is %s", (code, name) => {
  expect(diagnose(header + code).map((diagnostic) => diagnostic.name)).toEqual([name]);
});

test.each([
  'import { P } from "./p.js"; pinInit(P, {})',
  "class P extends Unknown {} pinInit(P, {})",
  "class P extends mixin(PinData) {} pinInit(P, { a: 1 })",
  "@replace class P {} pinInit(P, {})",
  "declare class P {} pinInit(P, {})",
  "let P = class {}; P = Other; pinInit(P, {})",
  "class P {} function make(P) { pinInit(P, {}) }",
  "class P extends Q {} class Q extends P {} pinInit(P, {})",
  "class P extends PinData<{ [key: string]: number }> {} pinInit(P, { a: 1 })",
  "class P extends PinData<{ a: 1 } & More> {} pinInit(P, { b: 1 })",
  "class P extends PinData<{ a?: 1; b?(): void }> {} pinInit(P, {})",
  "interface F { a: 1 } interface F { b: 1 } class P extends PinData<F> {} pinInit(P, { a: 1, b: 1 })",
  "interface F extends G { a: 1 } class P extends PinData<F> {} pinInit(P, { a: 1, b: 1 })",
  "export interface F { a: 1 } class P extends PinData<F> {} pinInit(P, { a: 1, b: 1 })",
  "type F = { a: 1 }; class P<F> extends PinData<F> {} pinInit(P, { b: 1 })",
  "{ type F = { a: 1 } } class P extends PinData<F> {} pinInit(P, { b: 1 })",
  "class P extends PinData<{ a: 1 }> {} pinInit(P, (self) => ({ ...zeroed(P), a: self.a }))",
  "pinInit(T, (self) => ({ a: () => self.b, ...defer(() => self.b), c: self.method(), b: 1 }))",
  "pinInit(T, (self) => ({ a: (self) => self.b, c: class { d = self.b }, b: 1 }))",
  "pinInit(T, (self) => ({ later: pinInit(U, { c: self.b }), b: 1 }))",
  "pinInit(T, { a: async () => await b, c: function* () { yield 1; } })",
  "init(T, (self) => ({ a: 1, ...run(() => { self.a += 1; }), b: from(init(U, { c: self.a })) }))",
  "let a: typeof pinInit; type B = typeof pin.from; const c = { from: 1, pinInit() {} }; c.from",
  "export { pinInit, from as own }",
  "const zero = zeroed(T)",
  "using a = (b ? stackPinInit(c) : null) as D, e = f ?? stackTryPinInit(g).unwrap()",
  "await using a = await stackAsyncPinInit(b)",
  "class A { [Symbol.dispose]() {} } class B extends PinData<{}> { static [Symbol.dispose]() {} }",
])("no false alarm: %s", (code) => {
  expect(diagnose(header + code)).toEqual([]);
});

test("needs-using leaves JavaScript alone, where `using` may be compiled away", () => {
  expect(diagnose(`${header}const a = stackPinInit(b);`, "file.js")).toEqual([]);
});
