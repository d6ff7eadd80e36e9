import type { Callback } from "../../core/checks.js";
import { FILL_ARRAY, FILL_ARRAY_ASYNC, LIVE } from "../../core/protocol.js";
import { fillArray, fillArrayAsync } from "../initializers/fill-array.js";
import { outOfLine } from "../out-of-line.js";
import { CLOSED } from "../region.js";
import { elementAt, isViewClass, nameOf } from "../shape.js";
import type { ArrayShape, Create, ScalarShape, ViewClass } from "../shape.js";
import { show } from "../show.js";
import { creatorOf, findDestructor, traitsOf } from "../traits.js";
import { cellBehind } from "./cell-of.js";
import type { Cell } from "./cell.js";
import { Handle } from "./handle.js";
import { readMember } from "./members.js";
import { indexIn, typedArrayAt } from "./typed-array.js";
import { store } from "./values.js";
import { View, admit } from "./view.js";

type ArrayCell = Cell & { readonly shape: ArrayShape };

const cellOf = (view: ArrayView): ArrayCell => cellBehind(view["~handle"], view) as ArrayCell;

const has = (length: number, index: number): boolean =>
  Number.isInteger(index) && index >= 0 && index < length;

function refuseIndex({ type, shape }: ArrayCell, index: unknown): never {
  throw new RangeError(
    `${nameOf(type)} has ${shape.length} elements, and no index ${show(index)}.`,
  );
}

function elementOf(view: ArrayView, index: number): unknown {
  const cell = cellOf(view);
  const position = index < 0 ? index + cell.shape.length : index;
  if (!has(cell.shape.length, position)) refuseIndex(cell, index);
  return readMember(cell, elementAt(cell.shape, position));
}

class ArrayView extends View {
  declare at: At;

  constructor(token: unknown) {
    super();
    const handle = admit(token, new.target);
    handle.window = CLOSED;
    // Not a private field, which the engine could not fold in code that meets many arrays.
    Object.defineProperty(this, "~handle", { value: handle });
  }

  static [FILL_ARRAY](element: Callback, movable: boolean): unknown {
    return fillArray(traitsOf(this).type, element, movable);
  }

  static [FILL_ARRAY_ASYNC](element: Callback): unknown {
    return fillArrayAsync(traitsOf(this).type, element);
  }

  get elements(): unknown {
    const cell = cellOf(this);
    const { typedArray } = cell.shape.elementShape as ScalarShape;
    return typedArray && typedArrayAt(cell, 0, cell.shape);
  }
}

type At = (this: ArrayView, index: number) => unknown;

// Stands in the prototype chain, so that `view[3]` works while a view is still a plain object.
function indices(length: number, at: At): ProxyHandler<object> {
  return {
    // Generic array methods skip an index that is not `in` the object.
    has(target, key): boolean {
      const index = indexIn(key);
      return index === undefined ? key in target : has(length, index);
    },
    get(target, key, view: ArrayView): unknown {
      const index = indexIn(key);
      if (index === undefined) return Reflect.get(target, key, view);
      return has(length, index) ? at.call(view, index) : undefined;
    },
    set(target, key, value, view: ArrayView): boolean {
      const index = indexIn(key);
      if (index === undefined) return Reflect.set(target, key, value, view);
      const cell = cellOf(view);
      if (!has(length, index)) refuseIndex(cell, index);
      store(cell, elementAt(cell.shape, index), value);
      return true;
    },
  };
}

/** Whether the element at `index` can do without a cell. Throws if the array has ended. */
const canLend = /* @__PURE__ */ outOfLine((view: ArrayView, index: number): boolean => {
  const cell = cellOf(view);
  cell.locate();
  const traits = traitsOf(cell.shape.element);
  if (cell.state !== LIVE || cell.traits === undefined || traits.hasDestructor) return false;
  // The first view shows whether the class has state. If so, it has become the element's own.
  if (traits.stateful === undefined) cell.child(elementAt(cell.shape, index));
  if (traits.stateful !== false) return false;
  const { children } = cell.current();
  if (children !== undefined) return !children.has(index);
  Object.assign(view["~handle"], { window: cell.window, at: cell.at });
  return true;
});

const keptElementOf = /* @__PURE__ */ outOfLine(elementOf);

type Next = (this: Elements) => IteratorResult<unknown>;

/** An iterator of one class for all arrays. Its `next` is the array's own, and so can be inlined. */
class Elements {
  declare readonly array: ArrayView;
  declare readonly handle: Handle;
  declare index: number;
  declare readonly next: Next;

  static {
    const iterators: unknown = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
    Object.setPrototypeOf(this.prototype, iterators as object);
  }

  constructor(array: ArrayView, next: Next) {
    this.array = array;
    this.handle = array["~handle"];
    this.index = 0;
    this.next = next;
  }
}

interface Access {
  readonly at: At;
  readonly next: Next;
}

function plainAccess(length: number): Access {
  return {
    at(index) {
      return elementOf(this, index);
    },
    next() {
      const done = this.index >= length;
      return { done, value: done ? undefined : this.array.at(this.index++) };
    },
  };
}

/** For elements that are mostly lent, and so cost little more than the code that uses them. */
function lendingAccess(element: ViewClass, create: Create, size: number, length: number): Access {
  const lend = (array: ArrayView, handle: Handle, index: number): unknown => {
    if (handle.window.open !== true && canLend(array, index) !== true) {
      return keptElementOf(array, index);
    }
    const shift = index * size;
    return create(new Handle(element, handle.anchor, shift, handle.window, handle.at + shift));
  };
  return {
    at(index) {
      const position = index < 0 ? index + length : index;
      if (!has(length, position)) refuseIndex(cellOf(this), index);
      return lend(this, this["~handle"], position);
    },
    next() {
      const { index } = this;
      const done = index >= length;
      this.index = index + 1;
      return { done, value: done ? undefined : lend(this.array, this.handle, index) };
    },
  };
}

function accessTo({ element, elementShape: { kind, size }, length }: ArrayShape): Access {
  if (!isViewClass(element) || kind === "array" || size === 0) return plainAccess(length);
  const create = findDestructor(element) ? undefined : creatorOf(element);
  return create ? lendingAccess(element, create, size, length) : plainAccess(length);
}

/** The class of the views of one array layout. */
export function arrayClass(shape: ArrayShape): object {
  const { length } = shape;
  const { at, next } = accessTo(shape);
  const type = class extends ArrayView {
    get length(): number {
      return length;
    }

    [Symbol.iterator](): Elements {
      return new Elements(this, next);
    }
  };
  Object.defineProperty(type.prototype, "at", { value: at, writable: true, configurable: true });
  const inherited = Object.create(ArrayView.prototype) as object;
  Object.setPrototypeOf(type.prototype, new Proxy(inherited, indices(length, at)));
  return type;
}
