import { inspect, isDeepStrictEqual } from "node:util";
import { array, struct, u32, view, wasm32 } from "pin-init/memory";
import { expect, test } from "vitest";

test("an unaligned array prints and compares by its elements", () => {
  const Pair = struct({ words: array(u32, 2) });
  const words = (byte: number) => view(Pair, new Uint8Array(16).fill(byte, 1, 2), 1).words;
  expect(inspect(words(7))).toBe(inspect(Uint32Array.of(7, 0)));
  expect([7, 8].map((byte) => isDeepStrictEqual(words(7), words(byte)))).toEqual([true, false]);
});

test("Node's pool is not taken for the memory of a module", () => {
  const Link = struct({ raw: wasm32.voidptr });
  for (const bytes of [Buffer.allocUnsafe(32), Buffer.allocUnsafe(32)]) {
    const link = view(Link, bytes, 8);
    expect(() => Number(link)).toThrow(/plain buffer/);
    expect(Object.assign(link, { raw: link }).raw).toBe(8);
  }
});
