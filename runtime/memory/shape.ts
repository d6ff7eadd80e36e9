// What the runtime knows about a layout. Copies of the package read each other's shapes, so the
// members below keep their meaning, as those in `core/protocol.ts` do.
import { describe } from "../core/errors.js";
import type { pinnedDrop } from "../core/protocol.js";
import type { Address } from "../types/layout.js";
import type { Region } from "./region.js";

export const SHAPE: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.shape");

export interface ScalarType {
  readonly name: string;
  readonly [SHAPE]: ScalarShape;
}

/** A view, as the runtime sees it. */
export interface AnyView extends Disposable {
  [pinnedDrop]?(): unknown;
}

/** The class of an aggregate's views. */
export interface ViewClass {
  new (token: object): AnyView;
  readonly name: string;
  readonly prototype: AnyView;
  readonly [SHAPE]: AggregateShape;
  /** Gives the quickest way to `new type(token)`. The first release has none, and takes no handle. */
  "~creator"?(type: ViewClass): Create;
  /** Whether it is known that constructing a `type` runs none of the user's code. */
  "~isPlain"?(type: ViewClass): boolean;
}

export type Create = (token: object) => AnyView;

export type LayoutType = ScalarType | ViewClass;

export interface TypedArray extends ArrayBufferView, ArrayLike<number | bigint> {}

export interface TypedArrayClass {
  new (buffer: ArrayBufferLike, offset: number, length: number): TypedArray;
  readonly name: string;
  readonly prototype: object;
}

interface Extent {
  /** How the layout is written in source, for messages. */
  readonly name: string;
  readonly size: number;
  readonly align: number;
  readonly zeroable: boolean;
}

/** How a pointer converts. `region` is the one that it points into, and `label` names it. */
export interface Pointing {
  /** The address to store for a view. */
  aim(view: AnyView, region: Region, label: string): Address;
  /** What an address other than NULL reads as, if not as itself. */
  readonly follow?: ((address: Address, region: Region) => unknown) | undefined;
  /** What a `ptr` points to. */
  readonly target?: () => LayoutType;
  /** True where `follow` gives plain data. */
  readonly isText?: boolean;
}

export interface ScalarShape extends Extent {
  readonly kind: "scalar";
  /** The values that fit, as the end of a sentence. */
  readonly expected: string;
  /** The `typeof` of those values. Any other is a `TypeError` and not a `RangeError`. */
  readonly types: readonly string[];
  readonly integer?: boolean | undefined;
  /** True where the bytes can hold a value that does not fit. */
  readonly restricted?: boolean | undefined;
  /** What an array of these reads as. */
  readonly typedArray?: TypedArrayClass | undefined;
  readonly pointer?: Pointing | undefined;
  /** Runs none of the user's code, so memory cannot move between this and `set`. */
  fits(this: void, value: unknown): boolean;
  get(this: void, data: DataView, at: number): unknown;
  /** Takes only what `fits`, or what `pointer` has aimed. */
  set(this: void, data: DataView, at: number, value: unknown): void;
}

/** A member of a struct or union, or an element of an array. */
export interface Member {
  readonly index: number;
  readonly name: string | number;
  readonly offset: number;
  readonly type: LayoutType;
  readonly shape: Shape;
  /** For a bit-field: how many bits of the byte at `offset` come before it. */
  readonly bit?: number | undefined;
  /** True inside an anonymous union. */
  readonly overlaps?: boolean | undefined;
  /** True for a flexible array member that has not been given a length. */
  readonly flexible?: boolean | undefined;
}

/** The members, by index, of which an initializer writes all, or exactly one. */
export interface Group {
  readonly kind: "struct" | "union";
  readonly parts: readonly (number | Group)[];
}

export interface RecordShape extends Extent {
  readonly kind: "struct" | "union" | "opaque";
  /** Those of anonymous structs and unions included. */
  readonly members: readonly Member[];
  /** How they nest, if any is anonymous. */
  readonly group?: Group | undefined;
  /** The byte ranges that writing the members may leave untouched. */
  readonly padding: readonly (readonly [start: number, end: number])[];
  /** What `withLength` was given. */
  readonly sizedFrom?: { readonly type: ViewClass; readonly length: number } | undefined;
}

export interface ArrayShape extends Extent {
  readonly kind: "array";
  readonly element: LayoutType;
  readonly elementShape: Shape;
  readonly length: number;
}

export type AggregateShape = RecordShape | ArrayShape;
export type Shape = ScalarShape | AggregateShape;

export function isLayout(type: unknown): type is LayoutType {
  return (type as LayoutType | undefined)?.[SHAPE] !== undefined;
}

export function isViewClass(type: LayoutType): type is ViewClass {
  return type[SHAPE].kind !== "scalar";
}

export function expectLayout(type: unknown, role: string): LayoutType {
  if (isLayout(type)) return type;
  throw new TypeError(
    `${role} must be a layout such as u32, array(…) or a struct, got ${describe(type)}.`,
  );
}

export function expectViewClass(type: unknown, role: string): ViewClass {
  const layout = expectLayout(type, role);
  return isViewClass(layout) ? layout : refuseLoneScalar(role, layout.name);
}

export function refuseLoneScalar(role: string, name: string): never {
  throw new TypeError(
    `${role} cannot be a lone ${name}. Use array(${name}, 1), or heap.out(${name}) for an ` +
      "out-parameter.",
  );
}

export function nameOf(type: unknown): string {
  return isLayout(type) ? type.name || type[SHAPE].name : describe(type);
}

/** Whether a member of a struct has its bytes to itself. */
export function isSolid({ bit, overlaps }: Member): boolean {
  return bit === undefined && !overlaps;
}

export function elementAt({ element, elementShape }: ArrayShape, index: number): Member {
  const offset = index * elementShape.size;
  return { index, name: index, offset, type: element, shape: elementShape };
}

export function targetOf(type: LayoutType): LayoutType | undefined {
  return (type[SHAPE] as ScalarShape).pointer?.target?.();
}

/** Whether a value of `actual` is one of `expected` too, though it may be longer. */
export function extendsLayout(actual: unknown, expected: LayoutType): actual is LayoutType {
  if (actual === expected) return true;
  if (!isLayout(actual)) return false;
  const [has, wants] = [actual[SHAPE], expected[SHAPE]];
  if (has.kind !== wants.kind) return false;
  if (has.kind === "scalar" || wants.kind === "scalar") {
    // Every `ptr` has the same name, since its target may not be defined yet.
    const [given, wanted] = [targetOf(actual), targetOf(expected)];
    return has.name === wants.name && (!given || !wanted || extendsLayout(given, wanted));
  }
  if (Object.prototype.isPrototypeOf.call(expected, actual)) return true;
  // Two calls of array(), opaque() or withLength() with the same arguments mean the same layout.
  if (!Object.hasOwn(expected, SHAPE)) return false;
  if (has.kind === "array" || wants.kind === "array") {
    const { length, element } = wants as ArrayShape;
    return (
      (has as ArrayShape).length === length && isLayoutOf((has as ArrayShape).element, element)
    );
  }
  if (has.kind === "opaque") return has.name === wants.name;
  const [one, other] = [has.sizedFrom, wants.sizedFrom];
  return one !== undefined && one.type === other?.type && one.length === other.length;
}

/** Whether a value of `actual` may stand where `expected` is declared. */
export function isLayoutOf(actual: unknown, expected: LayoutType): actual is LayoutType {
  if (actual === expected) return true;
  return extendsLayout(actual, expected) && actual[SHAPE].size === expected[SHAPE].size;
}
