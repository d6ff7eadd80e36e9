import type { Scalar } from "../../types/layout.js";
import { SHAPE, isLayout, nameOf, type ScalarShape } from "../shape.js";
import { scalar } from "./scalar.js";

type Codec = readonly [get: ScalarShape["get"], set: ScalarShape["set"]];

const set16: Codec[1] = (data, at, value) => data.setUint16(at, value as number);
const set32: Codec[1] = (data, at, value) => data.setUint32(at, value as number);
const set64: Codec[1] = (data, at, value) => data.setBigUint64(at, BigInt(value as bigint));

const CODECS: Readonly<Record<string, Codec>> = {
  u16: [(data, at) => data.getUint16(at), set16],
  i16: [(data, at) => data.getInt16(at), set16],
  u32: [(data, at) => data.getUint32(at), set32],
  i32: [(data, at) => data.getInt32(at), set32],
  u64: [(data, at) => data.getBigUint64(at), set64],
  i64: [(data, at) => data.getBigInt64(at), set64],
  f32: [
    (data, at) => data.getFloat32(at),
    (data, at, value) => data.setFloat32(at, value as number),
  ],
  f64: [
    (data, at) => data.getFloat64(at),
    (data, at, value) => data.setFloat64(at, value as number),
  ],
};

const made = /* @__PURE__ */ new Map<string, unknown>();

/**
 * A number in network byte order. An array of them reads as an array view.
 *
 * @example
 * class Udp extends struct({ source: bigEndian(u16), dest: bigEndian(u16) }) {}
 */
export function bigEndian<Read extends number | bigint, Write>(
  type: Scalar<Read, Write, true, object>,
): Scalar<Read, Write>;
export function bigEndian(type: unknown): unknown {
  const base = isLayout(type) ? type[SHAPE] : undefined;
  if (base?.kind !== "scalar" || !Object.hasOwn(CODECS, base.name)) {
    const names = Object.keys(CODECS).join(", ");
    throw new TypeError(`bigEndian() takes one of ${names}, got ${nameOf(type)}.`);
  }
  const [get, set] = CODECS[base.name]!;
  const name = `bigEndian(${base.name})`;
  if (!made.has(name)) made.set(name, scalar({ ...base, name, typedArray: undefined, get, set }));
  return made.get(name);
}
