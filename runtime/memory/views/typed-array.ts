import { elementAt, type ArrayShape, type ScalarShape, type TypedArray } from "../shape.js";
import type { Cell } from "./cell.js";
import { INSPECT } from "../show.js";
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
// These run the caller's code between reads, or hand it the array, so a copy will not do.
const VISITORS =
  /^(entries|every|filter|find(Last)?(Index)?|forEach|map|reduce(Right)?|some|values)$/;

// A typed array cannot start at an odd address, where packing or borrowing may put one. This stands in:
// an index reaches the memory, and most methods work on a copy, which is written back if it changes.
function unalignedArray(cell: Cell, offset: number, shape: ArrayShape): TypedArray {
  const { typedArray, get, size } = shape.elementShape as ScalarShape;
  const whole = { index: 0, name: "(packed array)", offset, type: cell.type, shape };
  const isInside = (index: number): boolean => index >= 0 && index < shape.length;
  const copy = (): TypedArray => {
    const { bytes } = cell.locate();
    const { buffer } = bytes.slice(cell.at + offset, cell.at + offset + shape.size);
    return new typedArray!(buffer, 0, shape.length);
  };
  // Node prints the target of a proxy, and asks no trap.
  const printable = { [INSPECT]: { value: copy, configurable: true } };
  const standIn: TypedArray = new Proxy(
    Object.create(typedArray!.prototype, printable) as TypedArray,
    {
      ownKeys: () => Array.from({ length: shape.length }, (_, index) => String(index)),
      getOwnPropertyDescriptor(_, key): PropertyDescriptor | undefined {
        const index = indexIn(key);
        if (index === undefined || !isInside(index)) return undefined;
        return { value: standIn[index], writable: true, enumerable: true, configurable: true };
      },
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
          throw new TypeError(
            `An unaligned ${shape.name} has no ${key}. Use slice() or bytesOf().`,
          );
        }
        const property: unknown = Reflect.get(copy(), key);
        if (typeof property !== "function" || key === "constructor") return property;
        if (key === Symbol.iterator || (typeof key === "string" && VISITORS.test(key))) {
          const generic = Reflect.get(Array.prototype, key) as (...values: unknown[]) => unknown;
          return (...values: unknown[]): unknown => {
            const result = generic.apply(standIn, values);
            const isNew = key === "map" || key === "filter";
            return isNew ? Reflect.construct(typedArray!, [result]) : result;
          };
        }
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
    },
  );
  return standIn;
}
