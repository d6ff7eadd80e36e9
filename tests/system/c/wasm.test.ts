import { from, init, initArrayFromFn, initZeroed, pinInit, reinit, run, update } from "pin-init";
import {
  AllocError,
  addressOf,
  toObject,
  array,
  f64,
  ptr32,
  struct,
  u8,
  u32,
} from "pin-init/memory";
import { uninit, view, wasmHeap } from "pin-init/memory";
import { expect, test } from "vitest";
import { instantiate } from "../../../examples/wasm-list/compile.js";
import { Link, Task, heap, wasm } from "../../../examples/wasm-list/list.js";

class Stats extends struct({ tag: u8, hits: u32 }) {}

const MIB = 2 ** 20;
function keeper() {
  const exports = instantiate<any>(new URL("keeper.c", import.meta.url));
  return { ...exports, heap: wasmHeap(exports) };
}

test("C walks, in both directions, a list that TypeScript built", () => {
  using list = heap.pinInit(Link.new());
  expect(wasm.most_urgent(addressOf(list))).toBe(0);
  const tasks = Array.from({ length: 100 }, (_, i) => heap.pinInit(Task.new(list, `#${i}`, i, i)));
  expect(wasm.total_hours(addressOf(list))).toBe(4950);
  for (const task of tasks.splice(10)) task[Symbol.dispose]();
  expect(wasm.total_hours(addressOf(list))).toBe(45);
  expect(view(Task, wasm.memory, wasm.most_urgent(addressOf(list))).name).toBe("#9");
  for (const task of tasks) task[Symbol.dispose]();
  expect(toObject(list)).toEqual({ next: addressOf(list), prev: addressOf(list) });
});

test("after 10,000 failed initializations the heap has not grown", () => {
  using list = heap.pinInit(Link.new());
  const state = () => {
    using task = heap.pinInit(Task.new(list, "probe", 0, 1));
    return [wasm.memory.buffer.byteLength, addressOf(task), wasm.total_hours(addressOf(list))];
  };
  const before = state();
  for (let attempt = 0; attempt < 10_000; attempt++) {
    expect(() => heap.pinInit(Task.new(list, "late", 256, 1))).toThrow(RangeError);
  }
  expect(state()).toEqual(before);
});

test("C keeps a pointer to a member, and the view sees what it writes later", () => {
  const { heap, keep, add, malloc } = keeper();
  using stats = heap.pinInit(
    pinInit(Stats, (self) => ({ tag: 0, hits: 1, ...run(() => keep(addressOf(self, "hits"))) })),
  );
  add(2);
  expect(stats.hits).toBe(3);
  malloc(8 * MIB);
  update(stats, init(Stats, { tag: 0, hits: 10 }));
  add(1);
  expect(stats.hits).toBe(11);
  reinit(stats, initZeroed(Stats));
  add(4);
  expect(stats.hits).toBe(4);
});

test("malloc grows the memory in the middle of an initializer", () => {
  const { heap, memory, malloc, free } = keeper();
  class Buffered extends struct({ id: u32, data: ptr32, size: f64 }) {}
  const before = memory.buffer.byteLength;
  using owners = heap.init(
    initArrayFromFn(array(Buffered, 3), (id) =>
      init(Buffered, { id, data: from(malloc(MIB), free), size: memory.buffer.byteLength }),
    ),
  );
  using fused = heap.init(
    initArrayFromFn(array(Buffered, 3), (id) =>
      init(Buffered, { id, data: malloc(MIB), size: memory.buffer.byteLength }),
    ),
  );
  const all = [...owners, ...fused];
  expect(all.map(({ id }) => id)).toEqual([0, 1, 2, 0, 1, 2]);
  expect(all.map(({ size }) => Math.floor((size - before + MIB / 2) / MIB))).toEqual([
    1, 2, 3, 4, 5, 6,
  ]);
});

test("an address above 2 GiB is unsigned, and a full heap is an AllocError", () => {
  const { heap, keep, add, malloc } = keeper();
  const Gibibyte = array(u8, 1024 * MIB);
  heap.init(uninit(Gibibyte));
  heap.init(uninit(Gibibyte));
  expect(malloc(MIB)).toBeLessThan(0);
  using high = heap.init(uninit(array(Stats, MIB)));
  expect(addressOf(high)).toBeGreaterThan(2 ** 31);
  high[5].hits = 1;
  keep(addressOf(high[5], "hits"));
  add(1);
  expect(high[5].hits).toBe(2);
  heap.init(uninit(Gibibyte));
  expect(() => heap.init(uninit(Gibibyte))).toThrow(AllocError);
});

test("an over-aligned struct is aligned, and its block is given back", () => {
  const { heap, malloc, free } = keeper();
  const first = malloc(1);
  free(first);
  {
    using page = heap.init(initZeroed(struct({ byte: u8 }, { align: 4096 })));
    expect(addressOf(page) % 4096).toBe(0);
  }
  expect(malloc(1)).toBe(first);
});
