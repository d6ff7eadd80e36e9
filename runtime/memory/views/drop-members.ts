import { addError } from "../../core/errors.js";
import { LIVE, type Thrown } from "../../core/protocol.js";
import { elementAt, hasDestructor, type Member } from "../shape.js";
import type { Cell } from "./cell.js";

/** Drops, last to first, the elements of an array and the members that no field has armed. */
export function dropOtherMembers(cell: Cell, thrown: Thrown | undefined): Thrown | undefined {
  const { shape } = cell;
  // Members that came from zeroes or from C have no cell yet, but still have to be dropped.
  const hasHidden = shape.kind !== "union" && cell.isWhole() && hasDestructor(cell.type);
  const dropMember = (member: Member): void => {
    try {
      const isHidden = hasHidden && hasDestructor(member.type);
      const child = isHidden ? cell.child(member) : cell.children?.get(member.index);
      if (child?.state === LIVE) child.dropKept();
    } catch (error) {
      thrown = addError(thrown, error);
    }
  };
  if (shape.kind !== "array") {
    if (hasHidden || cell.children) shape.members.toReversed().forEach(dropMember);
  } else if (hasHidden && hasDestructor(shape.element)) {
    for (let index = shape.length - 1; index >= 0; index--) dropMember(elementAt(shape, index));
  } else if (cell.children) {
    const indices = [...cell.children.keys()].sort((first, second) => second - first);
    for (const index of indices) dropMember(elementAt(shape, index));
  }
  return thrown;
}
