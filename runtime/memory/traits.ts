import { pinnedDrop } from "../core/protocol.js";
import { outOfLine } from "./out-of-line.js";
import { SHAPE, expectViewClass, isSolid, isViewClass } from "./shape.js";
import type { AggregateShape, Create, LayoutType, ViewClass } from "./shape.js";

/** How many members an initializer records as the bits of a number. */
export const MASK_BITS = 30;

/** What is known about one class of views, as opposed to the shape that it inherits. */
export interface Traits {
  readonly type: ViewClass;
  readonly shape: AggregateShape;
  /** Whether every value has a destructor to run, its own or a member's. */
  readonly hasDestructor: boolean;
  /** Whether all the members are scalars, so that no other view can lie in one of these. */
  readonly isFlat: boolean;
  readonly isPadded: boolean;
  /** A struct of a few scalars that share no bytes, with no destructor and no code to construct. */
  readonly isSimple: boolean;
  /** Those bits, once a simple struct is written. No other layout has bits that are enough. */
  readonly allWritten: number;
  /** Makes a view from a handle. Missing for a class of the release whose views took their cell. */
  readonly create: Create | undefined;
  /** Whether any view has had properties of its own. Unknown until one has been looked at. */
  stateful: boolean | undefined;
}

// A name and not a symbol: in code that sees many classes, the engine folds only named look-ups.
interface WithTraits {
  readonly "~traits"?: Traits;
}

const ofFrozenClasses = /* @__PURE__ */ new WeakMap<object, Traits>();

export function knownTraits(type: unknown): Traits | undefined {
  const known = (type as WithTraits | undefined)?.["~traits"];
  return known !== undefined && known.type === type ? known : undefined;
}

/** Throws unless `type` is the class of an aggregate. `role` says what it was given as. */
export function traitsOf(type: unknown, role = "The type"): Traits {
  return knownTraits(type) ?? learn(type, role);
}

const learn = /* @__PURE__ */ outOfLine((given: unknown, role: string): Traits => {
  const type = expectViewClass(given, role);
  const shape = type[SHAPE];
  const traits = ofFrozenClasses.get(type) ?? {
    type,
    shape,
    hasDestructor: findDestructor(type),
    isFlat: shape.kind !== "array" && !shape.members.some((member) => isViewClass(member.type)),
    isPadded: shape.kind !== "array" && shape.padding.length > 0,
    isSimple: isSimple(type, shape),
    allWritten: maskOf(shape),
    create: creatorOf(type),
    stateful: undefined,
  };
  if (!Reflect.defineProperty(type, "~traits", { value: traits }))
    ofFrozenClasses.set(type, traits);
  return traits;
});

function isSimple(type: ViewClass, shape: AggregateShape): boolean {
  if (shape.kind !== "struct" || maskOf(shape) < 0 || findDestructor(type)) return false;
  const areScalars = shape.members.every((member) => isSolid(member) && !isViewClass(member.type));
  return areScalars && type["~isPlain"]?.(type) === true;
}

function maskOf(shape: AggregateShape): number {
  const count = shape.kind === "struct" && !shape.group ? shape.members.length : 0;
  return count > 0 && count <= MASK_BITS ? (1 << count) - 1 : -1;
}

export function hasDestructor(type: LayoutType): boolean {
  return isViewClass(type) && traitsOf(type).hasDestructor;
}

/** `hasDestructor` without remembering it, for a class that may yet be given one. */
export function findDestructor(type: LayoutType): boolean {
  if (!isViewClass(type)) return false;
  const shape = type[SHAPE];
  if (type.prototype[pinnedDrop] !== undefined) return true;
  if (shape.kind === "array") return findDestructor(shape.element);
  // Nothing says which member of a union is the live one.
  if (shape.kind !== "struct") return false;
  return shape.members.some((member) => !member.overlaps && findDestructor(member.type));
}

// One for each class: the engine specializes a function only while it has no siblings.
const creators = /* @__PURE__ */ new WeakMap<ViewClass, Create | undefined>();

export function creatorOf(type: ViewClass): Create | undefined {
  if (!creators.has(type)) creators.set(type, type["~creator"]?.(type));
  return creators.get(type);
}
