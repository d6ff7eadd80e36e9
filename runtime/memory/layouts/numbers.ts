import type { Address, RawPointer, Scalar } from "../../types/layout.js";
import type { ScalarShape, TypedArrayClass } from "../shape.js";
import { aimAnywhere } from "../views/pointers.js";
import { scalar } from "./scalar.js";

type Get = ScalarShape["get"];
type Set = ScalarShape["set"];
type Storage = TypedArrayClass & { readonly BYTES_PER_ELEMENT: number };

function stored(name: string, typedArray: Storage, get: Get, set: Set) {
  const size = typedArray.BYTES_PER_ELEMENT;
  return { name, size, align: size, zeroable: true, typedArray, get, set };
}

const fitsSigned = (unused: number) => (value: unknown) =>
  typeof value === "number" && (value << unused) >> unused === value;
const fitsUnsigned = (unused: number) => (value: unknown) =>
  typeof value === "number" && (value << unused) >>> unused === value;

function integer<L>(name: string, typedArray: Storage, get: Get, set: Set): L {
  const bits = typedArray.BYTES_PER_ELEMENT * 8;
  const min = name[0] === "i" ? -(2 ** (bits - 1)) : 0;
  const unused = 32 - bits;
  return scalar({
    ...stored(name, typedArray, get, set),
    expected: `a whole number from ${min} to ${min + 2 ** bits - 1}`,
    types: ["number"],
    integer: true,
    fits: min ? fitsSigned(unused) : fitsUnsigned(unused),
  });
}

/** An integer that may be written as either number type. */
function wide(name: string, typedArray: Storage, min: bigint, max: bigint, get: Get, set: Set) {
  return {
    ...stored(name, typedArray, get, set),
    expected: `a bigint or safe integer from ${min} to ${max}`,
    types: ["number", "bigint"],
    integer: true,
    fits: (value: unknown) =>
      (typeof value === "bigint" || Number.isSafeInteger(value)) &&
      (value as Address) >= min &&
      (value as Address) <= max,
  };
}

// WebAssembly returns the upper half of its addresses as negative numbers, so pointers take those.
function rawPointer<L>(name: string, typedArray: Storage, get: Get, set: Set): L {
  const count = 2n ** BigInt(typedArray.BYTES_PER_ELEMENT * 8);
  const address = wide(name, typedArray, -count / 2n, count - 1n, get, set);
  const { fits, size } = address;
  return scalar({
    ...address,
    expected: `null, a view, or ${address.expected}`,
    pointer: { aim: aimAnywhere(size) },
    fits: (value) => value === null || fits(value),
  });
}

const getU32: Get = (data, at) => data.getUint32(at, true);
const getU64: Get = (data, at) => data.getBigUint64(at, true);
const set8: Set = (data, at, value) => data.setUint8(at, value as number);
const set16: Set = (data, at, value) => data.setUint16(at, value as number, true);
const set32: Set = (data, at, value) => data.setUint32(at, value as number, true);
const set64: Set = (data, at, value) =>
  data.setBigUint64(at, BigInt((value as Address | null) ?? 0), true);

/** `uint8_t`. */
export const u8: Scalar<number, number, true, Uint8Array> = integer(
  "u8",
  Uint8Array,
  (data, at) => data.getUint8(at),
  set8,
);
/** `int8_t`. */
export const i8: Scalar<number, number, true, Int8Array> = integer(
  "i8",
  Int8Array,
  (data, at) => data.getInt8(at),
  set8,
);
/** `uint16_t`. */
export const u16: Scalar<number, number, true, Uint16Array> = integer(
  "u16",
  Uint16Array,
  (data, at) => data.getUint16(at, true),
  set16,
);
/** `int16_t`. */
export const i16: Scalar<number, number, true, Int16Array> = integer(
  "i16",
  Int16Array,
  (data, at) => data.getInt16(at, true),
  set16,
);
/** `uint32_t`. */
export const u32: Scalar<number, number, true, Uint32Array> = integer(
  "u32",
  Uint32Array,
  getU32,
  set32,
);
/** `int32_t`. */
export const i32: Scalar<number, number, true, Int32Array> = integer(
  "i32",
  Int32Array,
  (data, at) => data.getInt32(at, true),
  set32,
);
/** `uint64_t`. It reads as a `bigint`. */
export const u64: Scalar<bigint, bigint | number, true, BigUint64Array> = scalar(
  wide("u64", BigUint64Array, 0n, 2n ** 64n - 1n, getU64, set64),
);
/** `int64_t`. It reads as a `bigint`. */
export const i64: Scalar<bigint, bigint | number, true, BigInt64Array> = scalar(
  wide(
    "i64",
    BigInt64Array,
    -(2n ** 63n),
    2n ** 63n - 1n,
    (data, at) => data.getBigInt64(at, true),
    set64,
  ),
);

/** A 32-bit address, as in wasm32. It also takes a view or `null`, and reads as an unsigned number. */
export const ptr32: RawPointer<number, Uint32Array> = rawPointer(
  "ptr32",
  Uint32Array,
  getU32,
  (data, at, value) => data.setUint32(at, Number(value), true),
);
/** A 64-bit address. It also takes a view or `null`, and reads as an unsigned `bigint`. */
export const ptr64: RawPointer<bigint, BigUint64Array> = rawPointer(
  "ptr64",
  BigUint64Array,
  getU64,
  set64,
);

// The smallest number that rounds to an infinite `float`.
const F32_OVERFLOW = 2 ** 128 - 2 ** 103;

/** `float`. A value is rounded, but a finite one that would become infinite is refused. */
export const f32: Scalar<number, number, true, Float32Array> = scalar({
  ...stored(
    "f32",
    Float32Array,
    (data, at) => data.getFloat32(at, true),
    (data, at, value) => data.setFloat32(at, value as number, true),
  ),
  expected: "a number within ±3.4e38, an infinity or NaN",
  types: ["number"],
  fits: (value) =>
    typeof value === "number" && (Math.abs(value) < F32_OVERFLOW || !Number.isFinite(value)),
});

/** `double`. */
export const f64: Scalar<number, number, true, Float64Array> = scalar({
  ...stored(
    "f64",
    Float64Array,
    (data, at) => data.getFloat64(at, true),
    (data, at, value) => data.setFloat64(at, value as number, true),
  ),
  expected: "a number",
  types: ["number"],
  fits: (value) => typeof value === "number",
});

/** C's one-byte `bool`. Any byte but 0 reads as `true`. */
export const bool: Scalar<boolean> = scalar({
  name: "bool",
  size: 1,
  align: 1,
  zeroable: true,
  expected: "true or false",
  types: ["boolean"],
  fits: (value) => typeof value === "boolean",
  get: (data, at) => data.getUint8(at) !== 0,
  set: (data, at, value) => data.setUint8(at, value ? 1 : 0),
});
