import { init, initArrayFromFn, pinInit } from "pin-init";
import { addressOf, array, ptr32, struct, u32, view, wasmHeap } from "pin-init/memory";
import { expect, test } from "vitest";

class Node extends struct({ next: ptr32, value: u32 }) {}

const PAGE = 65_536;
const node = pinInit(Node, (self) => ({ next: addressOf(self), value: 7 }));

test("an address above 2 GiB is unsigned, although WebAssembly returns it negative", () => {
  const memory = new WebAssembly.Memory({ initial: 2 ** 31 / PAGE + 1 });
  const [high, freed] = [2 ** 31 + 16, []];
  const heap = wasmHeap({ memory, malloc: () => high | 0, free: (at) => freed.push(at) });
  {
    using built = heap.pinInit(node);
    expect([addressOf(built), built.next]).toEqual([high, high]);
    expect(view(Node, memory, high | 0).value).toBe(7);
  }
  using nodes = heap.init(
    initArrayFromFn(array(Node, 2), (i) => init(Node, { next: 0, value: i })),
  );
  expect(new Uint32Array(memory.buffer, addressOf(nodes), 4)).toEqual(Uint32Array.of(0, 0, 0, 1));
  expect(freed).toEqual([high]);
});

test("a shared memory grows without detaching its buffer", () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 3, shared: true });
  const heap = wasmHeap({ memory, malloc: () => memory.grow(1) * PAGE, free() {} });
  const [first, second] = [heap.pinInit(node), heap.pinInit(node)];
  expect([first.next, second.next]).toEqual([PAGE, 2 * PAGE]);
});
