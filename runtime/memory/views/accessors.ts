import type { AnyView, Member, ScalarShape } from "../shape.js";
import { cellBehind } from "./cell-of.js";
import type { Handle } from "./handle.js";
import { readMember, writeMember } from "./members.js";

export type HandleOf = (view: object) => Handle;

/** The property that stands for a member on the prototype of its views. */
export function accessorFor(member: Member, handleOf: HandleOf): PropertyDescriptor {
  const { shape } = member;
  const get = function (this: AnyView): unknown {
    return readMember(cellBehind(handleOf(this), this), member);
  };
  const set = function (this: AnyView, value: unknown): void {
    writeMember(cellBehind(handleOf(this), this), member, value);
  };
  const isDirect = shape.kind === "scalar" && !shape.restricted && !shape.pointer?.follow;
  return isDirect ? scalarAccessor(member, shape, handleOf, set) : { get, set };
}

/**
 * The same with no cell. Where the engine inlines these, all that they close over is constant. They
 * use no import: the check that it has been loaded would make the engine allocate the view.
 */
function scalarAccessor(
  member: Member,
  { fits, get, set }: ScalarShape,
  handleOf: HandleOf,
  setAny: (this: AnyView, value: unknown) => void,
): PropertyDescriptor {
  const { offset } = member;
  const recover = (handle: Handle): DataView => {
    const { anchor, shift } = handle;
    const data = handle.window.recover(anchor, shift);
    handle.window = anchor.window;
    handle.at = anchor.at + shift;
    return data;
  };
  return {
    get(this: AnyView): unknown {
      const handle = handleOf(this);
      const { window } = handle;
      return get(window.probe.length !== 0 ? window.data : recover(handle), handle.at + offset);
    },
    set(this: AnyView, value: unknown): void {
      if (!fits(value)) return setAny.call(this, value);
      const handle = handleOf(this);
      const { builder } = handle;
      if (builder !== undefined) builder.willWrite(member);
      const { window } = handle;
      set(window.probe.length !== 0 ? window.data : recover(handle), handle.at + offset, value);
    },
  };
}
