// What the runtime knows about a layout. Copies of the package read each other's shapes, so the
// members below keep their meaning, as those in `core/protocol.ts` do.
import { describe } from "../core/errors.js";
import { pinnedDrop, type Slot } from "../core/protocol.js";

export const SHAPE: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.shape");
/** The key of the cell behind a view. */
export const CELL: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.cell");

/** A scalar layout, or the class of an aggregate's views. */
export type LayoutType = Slot;

export interface TypedArrayClass {
  new (buffer: ArrayBufferLike, offset: number, length: number): Slot;
  readonly name: string;
}

interface Extent {
  /** How the layout is written in source, for messages. */
  readonly name: string;
  readonly size: number;
  readonly align: number;
  readonly zeroable: boolean;
}

export interface ScalarShape extends Extent {
  readonly kind: "scalar";
  /** The values that fit, as the end of a sentence. */
  readonly expected: string;
  /** The `typeof` of those values. Any other is a `TypeError` and not a `RangeError`. */
  readonly types: readonly string[];
  readonly integer?: boolean;
  /** True where the bytes can hold a value that does not fit. */
  readonly restricted?: boolean;
  /** What an array of these reads as. */
  readonly typedArray?: TypedArrayClass | undefined;
  /** Runs none of the user's code, so memory cannot move between this and `set`. */
  readonly fits: (value: Slot) => boolean;
  readonly get: (data: DataView, at: number) => Slot;
  readonly set: (data: DataView, at: number, value: Slot) => void;
}

/** A member of a struct or union, or an element of an array. */
export interface Member {
  readonly index: number;
  readonly name: string | number;
  readonly offset: number;
  readonly type: LayoutType;
  readonly shape: Shape;
}

export interface RecordShape extends Extent {
  readonly kind: "struct" | "union" | "opaque";
  readonly members: readonly Member[];
  /** The byte ranges that writing the members may leave untouched. */
  readonly padding: readonly (readonly [start: number, end: number])[];
}

export interface ArrayShape extends Extent {
  readonly kind: "array";
  readonly element: LayoutType;
  readonly elementShape: Shape;
  readonly length: number;
}

export type AggregateShape = RecordShape | ArrayShape;
export type Shape = ScalarShape | AggregateShape;

export function shapeOf(type: LayoutType, role: string): Shape {
  const shape: Shape | undefined = type?.[SHAPE];
  if (shape) return shape;
  throw new TypeError(
    `${role} must be a layout such as u32, array(…) or a struct, got ${describe(type)}.`,
  );
}

export function aggregateShapeOf(type: LayoutType, role: string): AggregateShape {
  const shape = shapeOf(type, role);
  if (shape.kind !== "scalar") return shape;
  throw new TypeError(`${role} cannot be a lone ${shape.name}. Use array(${shape.name}, 1).`);
}

export function nameOf(type: LayoutType): string {
  return type?.[SHAPE] ? type.name || type[SHAPE].name : describe(type);
}

export function elementAt({ element, elementShape }: ArrayShape, index: number): Member {
  const offset = index * elementShape.size;
  return { index, name: index, offset, type: element, shape: elementShape };
}

export function alignUp(offset: number, align: number): number {
  // No bit operations: offsets go beyond 32 bits.
  return Math.ceil(offset / align) * align;
}

/** Whether a value of `actual` may stand where `expected` is declared. */
export function isLayoutOf(actual: LayoutType, expected: LayoutType): boolean {
  if (actual === expected) return true;
  const [has, wants]: (Shape | undefined)[] = [actual?.[SHAPE], expected[SHAPE]];
  if (!has || has.kind !== wants?.kind) return false;
  if (has.kind === "scalar") return has.name === wants.name;
  if (Object.prototype.isPrototypeOf.call(expected, actual)) return true;
  // Two calls of array() or opaque() with the same arguments mean the same layout.
  if (!Object.hasOwn(expected, SHAPE)) return false;
  if (has.kind !== "array") return has.kind === "opaque" && has.name === wants.name;
  const { length, element } = wants as ArrayShape;
  return has.length === length && isLayoutOf(has.element, element);
}

const destructorsByType = /* @__PURE__ */ new WeakMap<object, boolean>();

/** Whether every value of the type has a destructor to run, its own or a member's. */
export function hasDestructor(type: LayoutType): boolean {
  let found = destructorsByType.get(type);
  if (found === undefined) destructorsByType.set(type, (found = findDestructor(type)));
  return found;
}

function findDestructor(type: LayoutType): boolean {
  const shape: Shape = type[SHAPE];
  if (shape.kind === "scalar") return false;
  if (type.prototype[pinnedDrop] !== undefined) return true;
  if (shape.kind === "array") return hasDestructor(shape.element);
  // Nothing says which member of a union is the live one.
  return shape.kind === "struct" && shape.members.some((member) => hasDestructor(member.type));
}
