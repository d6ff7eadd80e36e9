import fc from "fast-check";
import { from, init, initArrayFromFn, pinnedDrop, reinit, update } from "pin-init";
import { array, struct, u32, wasmHeap } from "pin-init/memory";
import { expect, test } from "vitest";

/** The ids that are open, and how many more may be opened before one fails. */
let open, budget;
let nextId = 1;

function acquire() {
  if (budget-- === 0) throw new Error("planned");
  open.add(nextId);
  return nextId++;
}
function release(id) {
  if (!open.delete(id)) throw new Error(`${id} was dropped twice, or read from the wrong place`);
}

class Handle extends struct({ id: u32 }) {
  [pinnedDrop]() {
    release(this.id);
  }
}
class Plain extends struct({ id: u32 }) {}
class Pair extends struct({ left: Plain, right: Plain }) {}
class Owner extends struct({ handle: Handle, pairs: array(Pair, 2) }) {}
const Owners = array(Owner, 2);

const handle = () => init(Handle, { id: acquire() });
// Whether a plain struct has a clean-up decides whether an array keeps it.
const plain = (owning) =>
  owning ? init(Plain, { id: from(acquire(), release) }) : init(Plain, { id: 0 });
const pair = (owning) => init(Pair, { left: from(plain(false)), right: from(plain(owning)) });
const pairs = (owning) => initArrayFromFn(array(Pair, 2), (i) => pair(owning && i === 1));
const owner = (owning) => init(Owner, { pairs: from(pairs(owning)), handle: from(handle()) });
const owners = (owning) => initArrayFromFn(Owners, () => owner(owning));

/** For each initializer, the members of what it builds, with their initializers. */
const PARTS = new Map([
  [owners, { 0: owner, 1: owner }],
  [owner, { handle, pairs }],
  [pairs, { 0: pair, 1: pair }],
  [pair, { left: plain, right: plain }],
]);

const steps = fc.array(
  fc.record({
    action: fc.constantFrom("descend", "descend", "descend", "update", "reinit", "dispose"),
    target: fc.nat(),
    part: fc.nat(1),
    owning: fc.boolean(),
    failsAfter: fc.constantFrom(-1, -1, -1, 0, 1),
  }),
  { maxLength: 60, size: "max" },
);

function perform({ action, target, part, owning }, held) {
  // Mostly a recent view, so that scripts get deep, and the root is seldom ended.
  const { view, make } = held[Math.max(target % held.length, (target >> 8) % held.length)];
  if (action === "descend") {
    const [key, makePart] = Object.entries(PARTS.get(make) ?? {})[part] ?? [];
    if (key) held.push({ view: view[key], make: makePart });
  } else if (action === "dispose") view[Symbol.dispose]();
  else (action === "update" ? update : reinit)(view, make(owning));
}

test("whatever is replaced or disposed, through whichever view, is dropped exactly once", () => {
  const property = fc.property(steps, (script) => {
    [open, budget] = [new Set(), -1];
    const memory = new ArrayBuffer(128);
    const bytes = new Uint8Array(memory);
    let frees = 0;
    const free = () => (frees++, bytes.fill(0xdd));
    const root = wasmHeap({ memory, malloc: () => 8, free }).init(owners(false));
    const held = [{ view: root, make: owners }];
    const attempt = (step) => {
      budget = step.failsAfter;
      try {
        perform(step, held);
      } catch (error) {
        expect(error.message).toMatch(/^planned$|^This [^:]* disposed/);
      }
    };
    script.forEach(attempt);
    root[Symbol.dispose]();
    // The same steps again find every view dead.
    script.forEach(attempt);
    expect([[...open], frees, new Set(bytes)]).toEqual([[], 1, new Set([0xdd])]);
  });
  fc.assert(property, { seed: 6, numRuns: 500 });
});
