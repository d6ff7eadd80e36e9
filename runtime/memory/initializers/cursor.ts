// One view that moves along an array, for elements that only have their members written.
import type { PlainStruct } from "../../combinators/plain-struct.js";
import { expectInitOk } from "../../core/recipe.js";
import { SHAPE, elementAt, type ArrayShape, type RecordShape } from "../shape.js";
import { hasDestructor, traitsOf } from "../traits.js";
import { Cell } from "../views/cell.js";
import { Draft } from "../views/draft.js";

/**
 * Whether building an element of `array` is no more than storing its members: its class has no
 * destructor, no state and no accessor of its own for a member.
 */
export function onlyStores(array: Draft): boolean {
  const shape = array.shape as ArrayShape;
  if (shape.elementShape.kind !== "struct" || hasDestructor(shape.element)) return false;
  const traits = traitsOf(shape.element);
  const { members, sizedFrom } = traits.shape as RecordShape;
  for (
    let own = traits.type;
    !Object.hasOwn(own, SHAPE);
    own = Object.getPrototypeOf(own) as typeof own
  ) {
    if (members.some(({ name }) => Object.hasOwn(own.prototype, name))) return false;
  }
  if (sizedFrom !== undefined || traits.create === undefined) return false;
  if (traits.stateful === undefined) {
    new Cell(traits, array.region).inMember(array, elementAt(shape, 0)).withView().hasProperties();
  }
  return traits.stateful === false;
}

/** Missing where skipping the other views could be noticed. */
export function cursorOver(array: Draft): Draft | undefined {
  const first = elementAt(array.shape as ArrayShape, 0);
  const traits = traitsOf(first.type);
  if (!traits.type["~isPlain"]?.(traits.type) || !onlyStores(array)) return undefined;
  return new Draft(traits, array.region).inMember(array, first).withView();
}

export function writeElement(
  cursor: Draft,
  index: number,
  offset: number,
  { fill, a, b, c }: PlainStruct,
): void {
  cursor.moveTo(index, offset);
  expectInitOk(fill(cursor.slot, a, b, c));
  cursor.expectWritten();
}
