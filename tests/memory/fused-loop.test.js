import fc from "fast-check";
import { expand } from "pin-init/expand";
import { expect, test } from "vitest";
import { evaluate, outputs } from "../support/outputs.js";

/** Each member type, with an expression that fits it and one that does not. */
const TYPES = {
  "m.u8": ["i * 40", "256"],
  "m.i16": ["-i", "0.5"],
  "m.u32": ["2 ** 31 + i", "-1"],
  "m.i64": ["BigInt(-i)", "2n ** 63n"],
  "m.ptr32": ["i * 8", "'8'"],
  "m.f32": ["i / 3", "1e39"],
  "m.f64": ["i / 7", "null"],
  "m.bool": ["i % 2 === 0", "1"],
  "m.chars(3)": ["'é'", "'éé'"],
  "m.nonZero(m.u16)": ["i + 1", "0"],
  "m.array(m.u16, 2)": ["[i, 1]", "[1]"],
};

/** What a field does at one index, before it gives its value. */
const EVENTS = {
  misfit: (misfit) => misfit,
  throws: () => "raise(i)",
  grows: (_, fit) => `(memory.grow(1), ${fit})`,
  "ends the arena": (_, fit) => `(heap[Symbol.dispose](), ${fit})`,
  "drops a neighbour": (_, fit) => `(neighbour[Symbol.dispose](), ${fit})`,
};

const BODIES = [
  "",
  "",
  "",
  "",
  "#own() {} set f0(x) { this.#own(); super.f0 = x; log.push(m.addressOf(this)); }",
  "[p.pinnedDrop]() { log.push('drop'); }",
  "state = 1;",
];

const programs = fc.record({
  fields: fc.array(
    fc.record({
      type: fc.constantFrom(...Object.keys(TYPES)),
      order: fc.nat(),
      event: fc.option(fc.tuple(fc.constantFrom(...Object.keys(EVENTS)), fc.nat(4)), { freq: 2 }),
    }),
    { minLength: 1, maxLength: 5 },
  ),
  length: fc.nat(5),
  packed: fc.boolean(),
  body: fc.constantFrom(...BODIES),
  macro: fc.constantFrom("init", "pinInit", "tryInit"),
  target: fc.constantFrom("heap.pinInit(all)", "heap.pinInit(all)", "updated(all)"),
  // Called through a function, the macro is not turned into a loop, and the array reuses one view.
  isApart: fc.boolean(),
  mistake: fc.constantFrom(...Array(8).fill(""), "missing", "unknown"),
});

function sourceOf({ fields, length, packed, body, macro, target, isApart, mistake }) {
  const entries = fields
    .map(({ type, order, event }, position) => {
      const [fit, misfit] = TYPES[type];
      const value = event ? `i === ${event[1]} ? ${EVENTS[event[0]](misfit, fit)} : ${fit}` : fit;
      return { order, text: `f${position}: (log.push("f${position}@" + i), ${value})` };
    })
    .toSorted((first, second) => first.order - second.order)
    .map(({ text }) => text);
  if (mistake) entries.pop();
  if (mistake === "unknown") entries.push("stranger: 1");
  const members = `{ ${fields.map(({ type }, position) => `f${position}: ${type}`)} }`;
  const element = isApart ? "P.new(i)" : `p.${macro}(Base, { ${entries} })`;
  const factory = isApart ? `static new(i) { return p.${macro}(this, { ${entries} }); }` : "";
  return `
    import * as p from "pin-init";
    import * as m from "pin-init/memory";
    export const log = [];
    export const memory = new WebAssembly.Memory({ initial: 1 });
    new Uint8Array(memory.buffer).fill(0xee);
    const raise = (i) => { throw new Error("thrown at " + i); };
    const heap = m.arena(memory);
    const neighbour = heap.init(p.initZeroed(m.array(m.u64, 1)));
    class P extends m.struct(${members}, { packed: ${packed} }) { ${body} ${factory} }
    const All = m.array(P, ${length});
    export const end = 8 + m.sizeOf(All);
    function updated(initializer) {
      const old = heap.init(m.uninit(All));
      return p.update(old, initializer), old;
    }
    const Base = P;
    const all = p.pinInitArrayFromFn(All, (i) => ${element});
    const movable = p.initArrayFromFn(All, (i) => ${element});
    export const run = () => ${target.replace("updated(all)", "updated(movable)")};`;
}

function observe(source, optimize) {
  const { run, log, memory, end } = evaluate(
    outputs.text(source, "a.js", { format: "cjs", optimize }),
  );
  const bytes = (from, to) => Buffer.from(memory.buffer, from, to - from).toString("hex");
  let outcome;
  try {
    const value = run();
    outcome = bytes(8, end);
    value[Symbol.dispose]();
  } catch (error) {
    outcome = error;
  }
  return { outcome, log, outside: bytes(0, 8) + bytes(end, end + 32) };
}

test("a fused loop and the plain expansion cannot be told apart", () => {
  const outcomes = new Set();
  const property = fc.property(programs, (program) => {
    const source = sourceOf(program);
    const helper = !program.isApart
      ? "elements"
      : program.mistake === "unknown"
        ? "Recipe"
        : "plainStruct";
    expect(expand(source, "a.js").code).toContain(`${helper}(`);
    const fused = observe(source, true);
    expect(fused).toEqual(observe(source, false));
    outcomes.add(fused.outcome.name ?? "built");
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
  expect([...outcomes].sort()).toEqual(["Error", "RangeError", "TypeError", "built"]);
});

test("a fused loop makes no view for an element", () => {
  const source = `
    import { Box, init, initArrayFromFn } from "pin-init";
    import { array, struct, u8 } from "pin-init/memory";
    export let views = 0;
    class P extends struct({ x: u8 }) { constructor(token) { super(token); views++; } }
    Box.init(initArrayFromFn(array(P, 50), (x) => init(P, { x })));`;
  const viewsMade = (optimize) =>
    evaluate(outputs.text(source, "a.js", { format: "cjs", optimize })).views;
  // One view is made to see whether the class has state.
  expect([viewsMade(true), viewsMade(false)]).toEqual([1, 50]);
});

test.each([
  ["an array of objects", "initArrayFromFn(n, (i) => init(Imported, { x: i }))"],
  ["a type that can change", "initArrayFromFn(array(P, n), (i) => init(variable, { x: i }))"],
  ["a class that is assigned to", "initArrayFromFn(array(P, n), (i) => init(P, { x: (P = i) }))"],
  [
    "a function, which takes its field's name",
    "initArrayFromFn(array(P, n), (i) => init(P, { x: () => i }))",
  ],
  ["a computed type", "initArrayFromFn(array(P, n), (i) => init(pick(i), { x: i }))"],
  ["an owned field", "initArrayFromFn(array(P, n), (i) => init(P, { x: from(i) }))"],
  ["a step", "initArrayFromFn(array(P, n), (i) => init(P, { x: i, ...run(f) }))"],
  [
    "a use of self",
    "initArrayFromFn(array(P, n), () => init(Imported, (s) => ({ x: 1, y: s.x })))",
  ],
  ["a chain", "initArrayFromFn(array(P, n), (i) => init(P, { x: i }).chain(f))"],
  ["a default parameter", "initArrayFromFn(array(P, n), (i, j = f()) => init(P, { x: j }))"],
  ["an async callback", "initArrayFromFn(array(P, n), async (i) => init(P, { x: i }))"],
  ["another function's callback", "other(array(P, n), (i) => init(P, { x: i }))"],
])("%s is not fused", (_, expression) => {
  const { code, diagnostics } = expand(
    `import { from, init, initArrayFromFn, run } from "pin-init";
    import { array, struct, u8 } from "pin-init/memory";
    import { Imported } from "./other.js";
    class P extends struct({ x: u8 }) {}
    let variable = P;
    ${expression};`,
    "a.js",
  );
  expect(diagnostics).toEqual([]);
  expect(code).toContain("__InitOk");
  expect(code).not.toContain(".elements(");
});
