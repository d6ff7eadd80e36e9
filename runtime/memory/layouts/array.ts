import type { Callback } from "../../core/checks.js";
import { FILL_ARRAY, FILL_ARRAY_ASYNC, type Slot } from "../../core/protocol.js";
import type { ArrayLayout, Layout } from "../../types/layout.js";
import { fillArray, fillArrayAsync } from "../initializers/fill-array.js";
import { elementAt, nameOf, shapeOf, type ArrayShape, type ScalarShape } from "../shape.js";
import type { Cell } from "../views/cell.js";
import { readMember } from "../views/members.js";
import { indexIn, typedArrayAt } from "../views/typed-array.js";
import { show, store } from "../views/values.js";
import { View, defineLayout } from "../views/view.js";
import { expectCount } from "./arguments.js";

type ArrayCell = Cell & { readonly shape: ArrayShape };

const cellOf = View.cellOf as (view: View) => ArrayCell;

const has = ({ shape }: ArrayCell, index: number): boolean =>
  Number.isInteger(index) && index >= 0 && index < shape.length;

function refuseIndex({ type, shape }: ArrayCell, index: unknown): never {
  throw new RangeError(
    `${nameOf(type)} has ${shape.length} elements, and no index ${show(index)}.`,
  );
}

// Stands in the prototype chain, so that `view[3]` works while a view is still a plain object.
const indices: ProxyHandler<object> = {
  get(target, key, view: Slot): unknown {
    const index = indexIn(key);
    if (index === undefined) return Reflect.get(target, key, view);
    const cell = cellOf(view);
    return has(cell, index) ? readMember(cell, elementAt(cell.shape, index)) : undefined;
  },
  set(target, key, value, view: Slot): boolean {
    const index = indexIn(key);
    if (index === undefined) return Reflect.set(target, key, value, view);
    const cell = cellOf(view);
    if (!has(cell, index)) refuseIndex(cell, index);
    store(cell, elementAt(cell.shape, index), value);
    return true;
  },
};

class ArrayView extends View {
  static {
    Object.setPrototypeOf(this.prototype, new Proxy(Object.create(View.prototype), indices));
  }

  static [FILL_ARRAY](element: Callback, movable: boolean): unknown {
    return fillArray(this, element, movable);
  }

  static [FILL_ARRAY_ASYNC](element: Callback): unknown {
    return fillArrayAsync(this, element);
  }

  get length(): number {
    return cellOf(this).shape.length;
  }

  get elements(): unknown {
    const cell = cellOf(this);
    const { typedArray } = cell.shape.elementShape as ScalarShape;
    return typedArray && typedArrayAt(cell, 0, cell.shape);
  }

  at(index: number): unknown {
    const cell = cellOf(this);
    const position = index < 0 ? index + cell.shape.length : index;
    if (!has(cell, position)) refuseIndex(cell, index);
    return readMember(cell, elementAt(cell.shape, position));
  }

  *[Symbol.iterator](): Generator<unknown, void, undefined> {
    for (let index = 0, { length } = this; index < length; index++) yield this.at(index);
  }
}

/**
 * The C array `element[length]`. As a member, an array of numbers reads as a typed array.
 *
 * @example
 * using points = heap.init(initArrayFromFn(array(Point, 100), (i) => init(Point, { x: i, y: 0 })));
 */
export function array<L extends Layout>(element: L, length: number): ArrayLayout<L> {
  const elementShape = shapeOf(element, "The element of array()");
  expectCount(length, "The length of array()");
  const { size, align, zeroable } = elementShape;
  const name = `array(${nameOf(element)}, ${length})`;
  const extent = { name, size: size * length, align, zeroable };
  const shape: ArrayShape = { kind: "array", ...extent, element, elementShape, length };
  return defineLayout(class extends ArrayView {}, shape);
}
