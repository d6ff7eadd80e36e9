import { SHAPE, type ScalarShape, type ScalarType } from "../shape.js";
import { scalar } from "./scalar.js";

type Codec = Pick<ScalarShape, "get" | "set">;

/** For a field that lies within four bytes, and so needs no `bigint`. */
function narrow(bit: number, width: number, size: number, signed: boolean): Codec {
  const mask = (-1 >>> (32 - width)) << bit;
  const load = (data: DataView, at: number): number => {
    let word = 0;
    for (let byte = 0; byte < size; byte++) word |= data.getUint8(at + byte) << (8 * byte);
    return word;
  };
  return {
    get(data, at): number {
      const topmost = load(data, at) << (32 - bit - width);
      return signed ? topmost >> (32 - width) : topmost >>> (32 - width);
    },
    set(data, at, value): void {
      const word = (load(data, at) & ~mask) | ((Number(value) << bit) & mask);
      for (let byte = 0; byte < size; byte++) data.setUint8(at + byte, word >>> (8 * byte));
    },
  };
}

function wide(bit: number, width: number, size: number, signed: boolean): Codec {
  const shift = BigInt(bit);
  const mask = (2n ** BigInt(width) - 1n) << shift;
  const load = (data: DataView, at: number): bigint => {
    let word = 0n;
    for (let byte = size - 1; byte >= 0; byte--)
      word = (word << 8n) | BigInt(data.getUint8(at + byte));
    return word;
  };
  return {
    get: (data, at) => BigInt[signed ? "asIntN" : "asUintN"](width, load(data, at) >> shift),
    set(data, at, value): void {
      let word = (load(data, at) & ~mask) | ((BigInt(value as number | bigint) << shift) & mask);
      for (let byte = 0; byte < size; byte++, word >>= 8n) {
        data.setUint8(at + byte, Number(word & 0xffn));
      }
    },
  };
}

/** The scalar that is `width` bits of `type`, after `bit` others. It touches no byte but its own. */
export function bitField(type: ScalarType, bit: number, width: number): ScalarType {
  const base = type[SHAPE];
  const size = Math.ceil((bit + width) / 8);
  const allOnes = new DataView(new Int8Array(8).fill(-1).buffer);
  const sample = base.get(allOnes, 0) as number | bigint | boolean;
  const signed = Number(sample) < 0;
  const convert =
    typeof sample === "bigint" ? BigInt : typeof sample === "number" ? Number : Boolean;
  const { get, set } = (size <= 4 ? narrow : wide)(bit, width, size, signed);
  const min = signed ? -(2n ** BigInt(width - 1)) : 0n;
  const max = min + 2n ** BigInt(width) - 1n;
  const range = `from ${min} to ${max}`;
  const [least, most] = width <= 32 ? [Number(min), Number(max)] : [min, max];
  const isRanged = base.integer && !base.restricted;
  return scalar({
    ...base,
    name: `bits(${base.name}, ${width})`,
    size,
    align: 1,
    expected: isRanged
      ? base.expected.replace(/from .*/, range)
      : base.expected + (base.integer ? `, ${range}` : ""),
    typedArray: undefined,
    fits: (value) => base.fits(value) && (value as number) >= least && (value as number) <= most,
    get: (data, at) => convert(get(data, at) as number),
    set,
  });
}
