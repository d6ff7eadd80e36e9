import koffi from "koffi";
import { init, initZeroed, pinInit } from "pin-init";
import { nativeHeap } from "pin-init/koffi";
import { AllocError, addressOf, array, bytesOf, ptr64, struct, u8, uninit } from "pin-init/memory";
import { expect, test } from "vitest";

class Buf extends struct({ cursor: ptr64, bytes: array(u8, 4) }) {}

const buf = pinInit(Buf, (self) => ({ cursor: addressOf(self, "bytes"), bytes: [1, 2, 3, 4] }));

test("an address is a pointer that koffi can follow", () => {
  using value = nativeHeap().pinInit(buf);
  expect(value.cursor).toBe(addressOf(value) + 8n);
  expect(koffi.decode(value.cursor, "uint32_t")).toBe(0x04030201);
  koffi.encode(value.cursor, "uint8_t", 9);
  expect(value.bytes[0]).toBe(9);
});

test("after free, not even a typed array reaches the memory", () => {
  const value = nativeHeap().pinInit(buf);
  const taken = [value.bytes, bytesOf(value)];
  value[Symbol.dispose]();
  expect(taken.map(({ length }) => length)).toEqual([0, 0]);
  expect(() => value.cursor).toThrow(/disposed/);
});

test("over-alignment is honoured, and the pointer that malloc gave is freed once", () => {
  const live = [];
  const heap = nativeHeap({
    malloc: (size) => live[live.push(koffi.alloc("uint8_t", size)) - 1],
    free(pointer) {
      expect(pointer).toBe(live.pop());
      koffi.free(pointer);
    },
  });
  for (const align of [1, 16, 4096]) {
    const Aligned = struct({ byte: u8 }, { align });
    using value = heap.init(init(Aligned, { byte: 1 }));
    expect(addressOf(value) % BigInt(align)).toBe(0n);
    expect(() => heap.init(init(Aligned, { byte: -1 }))).toThrow(RangeError);
  }
  heap.init(initZeroed(struct({})))[Symbol.dispose]();
  expect(live).toEqual([]);
});

test("a failed allocation is an AllocError", () => {
  expect(() => nativeHeap().init(uninit(array(u8, 2 ** 50)))).toThrow(AllocError);
  expect(() => nativeHeap({ malloc: () => null, free() {} }).pinInit(buf)).toThrow(AllocError);
  expect(() => nativeHeap({ malloc() {}, free() {} }).pinInit(buf)).toThrow(/return a pointer/);
});

test.each([2n ** 64n, 2n ** 64n + 8n, -(2n ** 64n)])("%s does not wrap around", (pointer) => {
  const free = () => expect.unreachable();
  expect(() => nativeHeap().view(Buf, pointer)).toThrow(/more than 64 bits/);
  expect(() => nativeHeap().adopt(Buf, pointer, free)).toThrow(/more than 64 bits/);
  expect(() => nativeHeap({ malloc: () => pointer, free }).pinInit(buf)).toThrow(/a pointer/);
});
