import { BUILDING } from "../../core/protocol.js";
import type { Member, ScalarShape } from "../shape.js";
import type { Draft } from "./draft.js";
import { readMember, writeMember } from "./members.js";
import { View } from "./view.js";

const { cellOf } = View;

/** The property that stands for a member on the prototype of its views. */
export function accessorFor(member: Member): PropertyDescriptor {
  const { shape } = member;
  if (shape.kind === "scalar" && !shape.restricted) return scalarAccessor(member, shape);
  return {
    get(this: View): unknown {
      return readMember(cellOf(this), member);
    },
    set(this: View, value: unknown): void {
      writeMember(cellOf(this), member, value);
    },
  };
}

// The same in fewer steps, with the member's own functions as constants that the engine inlines.
function scalarAccessor(member: Member, { fits, get, set }: ScalarShape): PropertyDescriptor {
  const { offset } = member;
  return {
    get(this: View): unknown {
      const cell = cellOf(this);
      return get(cell.locate().data, cell.at + offset);
    },
    set(this: View, value: unknown): void {
      const cell = cellOf(this);
      if (!fits(value)) return writeMember(cell, member, value);
      if (cell.state === BUILDING) (cell as Draft).willWrite(member);
      set(cell.locate().data, cell.at + offset, value);
    },
  };
}
