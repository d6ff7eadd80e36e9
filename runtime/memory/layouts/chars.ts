import type { Scalar } from "../../types/layout.js";
import { expectCount } from "./arguments.js";
import { scalar } from "./numbers.js";

// A NUL would end the string early, and half a surrogate pair has no UTF-8.
const UNSTORABLE = /[\p{Cs}\0]/u; // oxlint-disable-line no-control-regex

/**
 * `char[size]`, holding a NUL-ended UTF-8 string of at most `size - 1` bytes. Writing one zeroes
 * the rest.
 *
 * @example
 * class User extends struct({ id: u32, name: chars(32) }) {}
 */
export function chars(size: number): Scalar<string> {
  expectCount(size, "The size of chars()", 1);
  const encoder = new TextEncoder();
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const bytesAt = (data: DataView, at: number) => new Uint8Array(data.buffer, at, size);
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
      !UNSTORABLE.test(value) &&
      (value.length * 3 < size || encoder.encode(value).length < size),
    get(data, at): string {
      const bytes = bytesAt(data, at);
      const end = bytes.indexOf(0);
      // A copy, because browsers do not decode shared memory.
      return decoder.decode(bytes.slice(0, end < 0 ? size : end));
    },
    set(data, at, value): void {
      const encoded = encoder.encode(value);
      bytesAt(data, at).fill(0, encoded.length).set(encoded);
    },
  });
}
