import type { ArrayLayout, Layout } from "../../types/layout.js";
import { SHAPE, expectLayout, nameOf, type ArrayShape } from "../shape.js";
import { arrayClass } from "../views/array-view.js";
import { defineLayout } from "../views/view.js";
import { expectCount } from "./arguments.js";
import { byLength } from "./by-length.js";

export const arrayOf = /* @__PURE__ */ byLength((element, length) => {
  const elementShape = element[SHAPE];
  const { size, align, zeroable } = elementShape;
  const name = `array(${nameOf(element)}, ${length})`;
  const extent = { name, size: size * length, align, zeroable };
  const shape: ArrayShape = { kind: "array", ...extent, element, elementShape, length };
  return defineLayout(arrayClass(shape), shape);
});

/**
 * The C array `element[length]`. As a member, an array of numbers reads as a typed array.
 *
 * @example
 * using points = heap.init(initArrayFromFn(array(Point, 100), (i) => init(Point, { x: i, y: 0 })));
 */
export function array<L extends Layout>(element: L, length: number): ArrayLayout<L>;
export function array(element: unknown, length: number): unknown {
  const layout = expectLayout(element, "The element of array()");
  expectCount(length, "The length of array()");
  const { size, align } = layout[SHAPE];
  if (size % align !== 0) {
    throw new RangeError(
      `${nameOf(layout)} takes ${size} bytes, so in an array it would not stay aligned to ${align}.`,
    );
  }
  return arrayOf(layout, length);
}
