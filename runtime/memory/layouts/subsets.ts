// Integers that take only some of their values.
import type { Scalar } from "../../types/layout.js";
import { SHAPE, expectLayout, nameOf, type ScalarShape } from "../shape.js";
import { show } from "../show.js";
import { scalar } from "./scalar.js";

type Integer = number | bigint;

function integerShapeOf(type: unknown, caller: string): ScalarShape {
  const shape = expectLayout(type, `The first argument of ${caller}()`)[SHAPE] as ScalarShape;
  if (shape.integer) return shape;
  throw new TypeError(`${caller}() takes an integer or pointer layout, got ${nameOf(type)}.`);
}

function subset<L>(
  base: ScalarShape,
  name: string,
  expected: string,
  has: (value: unknown) => boolean,
): L {
  const fits = (value: unknown): boolean => base.fits(value) && has(value);
  // A typed array would let any value in.
  const typedArray = undefined;
  return scalar({ ...base, name, expected, fits, typedArray, restricted: true, zeroable: fits(0) });
}

/**
 * An integer that holds one of `values`: a list, or an object such as a TypeScript `enum`. It is
 * `Zeroable` if 0 is among them.
 *
 * @example
 * class Led extends struct({ color: enumOf(u8, [1, 2, 4]) }) {}
 */
export function enumOf<Read extends Integer, const Value extends Read>(
  type: Scalar<Read, unknown, boolean, unknown>,
  values: readonly Value[] | { readonly [name: string]: Value | string },
): Scalar<Value, Value, `${Value}` extends infer Text ? ("0" extends Text ? true : false) : never>;
export function enumOf(type: unknown, values: object): unknown {
  const base = integerShapeOf(type, "enumOf");
  // An `enum` also maps each value back to its name.
  const isReverse = (value: unknown): boolean =>
    typeof value === "string" && typeof Reflect.get(values, value) === "number";
  const listed = Object.values(values ?? []).filter((value) => !isReverse(value)) as Integer[];
  if (listed.length === 0) throw new TypeError("enumOf() needs a list of at least one value.");
  for (const value of listed) {
    if (value !== null && base.fits(value)) continue;
    throw new RangeError(`Each value of enumOf() must be ${base.expected}, got ${show(value)}.`);
  }
  const allowed = new Set<unknown>(listed.flatMap((value) => [BigInt(value), Number(value)]));
  const list = listed.join(", ");
  const name = `enumOf(${base.name}, [${list}])`;
  return subset({ ...base, pointer: undefined }, name, `one of ${list}`, (value) =>
    allowed.has(value),
  );
}

/**
 * An integer or pointer that is never 0. A layout that holds one is not `Zeroable`.
 *
 * @example
 * class Slice extends struct({ data: nonZero(ptr32), length: u32 }) {}
 */
export function nonZero<Read extends Integer, Write>(
  type: Scalar<Read, Write, boolean, unknown>,
): Scalar<Read, Write, false> {
  const base = integerShapeOf(type, "nonZero");
  return subset(
    base,
    `nonZero(${base.name})`,
    `${base.expected.replace("null, ", "")}, other than 0`,
    Boolean,
  );
}
