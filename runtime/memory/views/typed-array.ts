import { elementAt, type ArrayShape, type ScalarShape, type TypedArray } from "../shape.js";
import type { Cell } from "./cell.js";
import { store } from "./values.js";

export function indexIn(key: string | symbol): number | undefined {
  return typeof key === "string" && /^-?\d+$/.test(key) ? Number(key) : undefined;
}

/** The scalar array at `offset` in `cell`, as a typed array. `known` is reused if still right. */
export function typedArrayAt(
  cell: Cell,
  offset: number,
  shape: ArrayShape,
  known?: TypedArray,
): TypedArray {
  const { typedArray, size } = shape.elementShape as ScalarShape;
  const { buffer, byteOffset } = cell.locate().bytes;
  const at = byteOffset + cell.at + offset;
  if (at % size !== 0) return unalignedArray(cell, offset, shape);
  if (known?.buffer === buffer && known.byteOffset === at) return known;
  return new typedArray!(buffer, at, shape.length);
}

const MUTATORS = ["copyWithin", "fill", "reverse", "set", "sort"];

// A typed array cannot start at an odd address, where packing or borrowing may put one. This stands in:
// an index reaches the memory, and a method works on a copy, which is written back if it changes.
function unalignedArray(cell: Cell, offset: number, shape: ArrayShape): TypedArray {
  const { typedArray, get, size } = shape.elementShape as ScalarShape;
  const whole = { index: 0, name: "(packed array)", offset, type: cell.type, shape };
  const isInside = (index: number): boolean => index >= 0 && index < shape.length;
  const copy = (): TypedArray => {
    const { bytes } = cell.locate();
    const { buffer } = bytes.slice(cell.at + offset, cell.at + offset + shape.size);
    return new typedArray!(buffer, 0, shape.length);
  };
  const standIn: TypedArray = new Proxy(Object.create(typedArray!.prototype) as TypedArray, {
    has(target, key): boolean {
      const index = indexIn(key);
      return index === undefined ? key in target : isInside(index);
    },
    get(_, key): unknown {
      const index = indexIn(key);
      if (index !== undefined) {
        const { data } = cell.locate();
        return isInside(index) ? get(data, cell.at + offset + index * size) : undefined;
      }
      if (key === "length") return shape.length;
      if (key === "buffer" || key === "byteOffset" || key === "subarray") {
        throw new TypeError(`An unaligned ${shape.name} has no ${key}. Use slice() or bytesOf().`);
      }
      const property: unknown = Reflect.get(copy(), key);
      if (typeof property !== "function" || key === "constructor") return property;
      return (...values: unknown[]): unknown => {
        const elements = copy();
        const result: unknown = property.apply(elements, values);
        if (MUTATORS.includes(key as string)) store(cell, whole, elements);
        return result === elements ? standIn : result;
      };
    },
    set(_, key, value): boolean {
      const index = indexIn(key);
      if (index === undefined || !isInside(index)) return false;
      store(cell, { ...elementAt(shape, index), offset: offset + index * size }, value);
      return true;
    },
  });
  return standIn;
}
