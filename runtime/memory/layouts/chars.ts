import type { Scalar } from "../../types/layout.js";
import { decode, encode, isStorable } from "../text.js";
import { expectCount } from "./arguments.js";
import { scalar } from "./scalar.js";

/**
 * `char[size]`, holding a NUL-ended UTF-8 string of at most `size - 1` bytes. Writing one zeroes
 * the rest.
 *
 * @example
 * class User extends struct({ id: u32, name: chars(32) }) {}
 */
export function chars(size: number): Scalar<string> {
  expectCount(size, "The size of chars()", 1);
  const bytesAt = (data: DataView, at: number) =>
    new Uint8Array(data.buffer, data.byteOffset + at, size);
  return scalar({
    name: `chars(${size})`,
    size,
    align: 1,
    zeroable: true,
    expected: `a well-formed string of at most ${size - 1} UTF-8 bytes, with no NUL`,
    types: ["string"],
    fits: (value) =>
      typeof value === "string" &&
      value.length < size &&
      isStorable(value) &&
      (value.length * 3 < size || encode(value).length < size),
    get(data, at): string {
      const bytes = bytesAt(data, at);
      const end = bytes.indexOf(0);
      return decode(bytes, 0, end < 0 ? size : end);
    },
    set(data, at, value): void {
      const encoded = encode(value as string);
      bytesAt(data, at).fill(0, encoded.length).set(encoded);
    },
  });
}
