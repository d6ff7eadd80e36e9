import {
  isSolid,
  type AnyView,
  type Member,
  type RecordShape,
  type ScalarShape,
} from "../shape.js";
import { MASK_BITS } from "../traits.js";
import { cellBehind } from "./cell-of.js";
import type { Builder, Handle } from "./handle.js";
import { readMember, writeMember } from "./members.js";

export type HandleOf = (view: object) => Handle;
type Getter = (this: AnyView) => unknown;
type Setter = (this: AnyView, value: unknown) => void;

/** The property that stands for a member on the prototype of its views. */
export function accessorFor(
  member: Member,
  record: RecordShape,
  handleOf: HandleOf,
): PropertyDescriptor {
  const { shape } = member;
  const get = function (this: AnyView): unknown {
    return readMember(cellBehind(handleOf(this), this), member);
  };
  const set = function (this: AnyView, value: unknown): void {
    writeMember(cellBehind(handleOf(this), this), member, value);
  };
  const isDirect = shape.kind === "scalar" && !shape.restricted && !shape.pointer?.follow;
  if (!isDirect) return { get, set };
  // Bytes that members share must be cleared before the first write. Other padding can wait.
  const isSimple =
    member.index < MASK_BITS && record.kind === "struct" && record.members.every(isSolid);
  const mark = isSimple ? settingBit(1 << member.index) : announcing(member);
  return {
    get: scalarGetter(shape.get, member.offset, handleOf, recoverData),
    set: scalarSetter(shape.fits, shape.set, member.offset, mark, handleOf, recoverData, set),
  };
}

/** Gives the data once the window that a handle remembers is of no more use. */
function recoverData(handle: Handle): DataView {
  const { anchor, shift } = handle;
  const data = handle.window.recover(anchor, shift);
  handle.window = anchor.window;
  handle.at = anchor.at + shift;
  return data;
}

// The same with no cell. Where the engine inlines these, all that they close over is constant. It
// is all parameters: a `const` or an import has to be checked for being set, which makes the code
// too large to inline, and makes the engine allocate the view.

function scalarGetter(
  get: ScalarShape["get"],
  offset: number,
  handleOf: HandleOf,
  recover: typeof recoverData,
): Getter {
  return function () {
    const handle = handleOf(this);
    const { window } = handle;
    return get(window.probe.length !== 0 ? window.data : recover(handle), handle.at + offset);
  };
}

function scalarSetter(
  fits: ScalarShape["fits"],
  set: ScalarShape["set"],
  offset: number,
  mark: (builder: Builder) => unknown,
  handleOf: HandleOf,
  recover: typeof recoverData,
  setAny: Setter,
): Setter {
  return function (value) {
    if (!fits(value)) return setAny.call(this, value);
    const handle = handleOf(this);
    if (handle.builder !== undefined) mark(handle.builder);
    const { window } = handle;
    set(window.probe.length !== 0 ? window.data : recover(handle), handle.at + offset, value);
  };
}

const settingBit = (bit: number) => (builder: Builder) => (builder.writtenMask |= bit);
const announcing = (member: Member) => (builder: Builder) => builder.willWrite(member);
