// Programs store these bytes and share them with C and with other releases. They must not change.
import { Box, from, init, type PinInit } from "pin-init";
import { array, bool, bytesOf, chars, enumOf, f32, f64, i8, i16, i32, i64 } from "pin-init/memory";
import { ptr32, ptr64, struct, u8, u16, u32, u64, union, place, type View } from "pin-init/memory";
import { SharedMutex } from "pin-init/sync";
import { expect, test } from "vitest";

const hex = (value: View) =>
  Buffer.from(bytesOf(value))
    .toString("hex")
    .replace(/.{8}(?!$)/g, "$& ");
const built = (initializer: PinInit<View>) => hex(Box.pinInit(initializer));

test("integers are little-endian, at their natural alignment", () => {
  const Signed = struct({ a: i8, b: i16, c: i32, d: i8, e: i64 });
  expect(built(init(Signed, { a: -1, b: -2, c: -3, d: 4, e: -5n }))).toBe(
    "ff00feff fdffffff 04000000 00000000 fbffffff ffffffff",
  );
  const Packed = struct({ a: u8, b: u16, c: u32, d: u64 }, { packed: true });
  expect(built(init(Packed, { a: 1, b: 0x302, c: 0x7060504, d: 8n }))).toBe(
    "01020304 05060708 00000000 000000",
  );
});

test("floats, pointers, text, booleans, enums, arrays and unions", () => {
  const Either = union({ byte: u8, word: u32 });
  const Mixed = struct({
    double: f64,
    float: f32,
    near: ptr32,
    far: ptr64,
    text: chars(5),
    flag: bool,
    kind: enumOf(u16, [1, 0x102]),
    pair: array(u16, 2),
    either: Either,
  });
  const mixed = init(Mixed, {
    double: 1,
    float: -2,
    near: 0x8000_0001,
    far: 2n ** 40n,
    text: "hé",
    flag: true,
    kind: 0x102,
    pair: [1, 2],
    either: from(init(Either, { byte: 9 })),
  });
  expect(built(mixed)).toBe(
    "00000000 0000f03f 000000c0 01000080 00000000 00010000 68c3a900 00010201 01000200 09000000",
  );
});

test("a SharedMutex is a state word, then its value", async () => {
  const memory = new SharedArrayBuffer(16);
  const mutex = place(memory).pinInit(SharedMutex(u64).new(7n));
  expect(hex(mutex)).toBe("00000000 00000000 07000000 00000000");
  mutex.lock();
  expect(hex(mutex)).toMatch(/^01000000/);
  const waiting = mutex.lockAsync();
  expect(hex(mutex)).toMatch(/^02000000/);
  mutex[Symbol.dispose]();
  expect(new Int32Array(memory)[0]).toBe(3);
  await expect(waiting).rejects.toThrow(/disposed/);
});
