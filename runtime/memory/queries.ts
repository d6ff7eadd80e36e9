// Functions and not methods, so that a member can have any name.
import type { Address, Layout, View, ViewLayout } from "../types/layout.js";
import { SHAPE, elementAt, nameOf, shapeOf } from "./shape.js";
import type { LayoutType, Member, Shape } from "./shape.js";
import type { Cell } from "./views/cell.js";
import { show } from "./views/values.js";
import { expectView } from "./views/view.js";

export function memberOf(type: LayoutType, name: unknown): Member {
  const shape: Shape = type[SHAPE];
  if (shape.kind === "array") {
    const index = name as number;
    if (Number.isInteger(index) && index >= 0 && index < shape.length) {
      return elementAt(shape, index);
    }
    throw new RangeError(
      `${nameOf(type)} has ${shape.length} elements, and no index ${show(name)}.`,
    );
  }
  const members = shape.kind === "scalar" ? [] : shape.members;
  const found = members.find((member) => member.name === name);
  if (found) return found;
  const names = members.map((member) => member.name).join(", ") || "none";
  throw new TypeError(`${nameOf(type)} has no member ${show(name)}. It has ${names}.`);
}

/** C's `sizeof`, in bytes. */
export function sizeOf(type: Layout): number {
  return shapeOf(type, "The argument of sizeOf()").size;
}

/** C's `_Alignof`, in bytes. */
export function alignOf(type: Layout): number {
  return shapeOf(type, "The argument of alignOf()").align;
}

/** C's `offsetof`. For an array, `member` is an index. */
export function offsetOf<Name>(type: ViewLayout<View<Name>>, member: NoInfer<Name>): number {
  shapeOf(type, "The first argument of offsetOf()");
  return memberOf(type, member).offset;
}

export function addressIn(cell: Cell, offset: number): Address {
  if (cell.liveBlock().origin === "aside") {
    const name = nameOf(cell.type);
    throw new TypeError(
      `update() is about to move this ${name}, so it has no address. Use reinit().`,
    );
  }
  return cell.locate().addressAt(cell.at + offset);
}

/**
 * The address of a view or of one of its members: a `bigint` pointer in native memory, and
 * elsewhere the byte offset as a `number`. The result takes the type that its context expects.
 *
 * @example
 * pinInit(Buf, (self) => ({ ...zeroed(Buf), cursor: addressOf(self, "bytes") }));
 */
export function addressOf<Name, A extends Address = Address>(
  view: View<Name>,
  member?: NoInfer<Name>,
): A {
  const cell = expectView(view, "addressOf");
  return addressIn(cell, member === undefined ? 0 : memberOf(cell.type, member).offset) as A;
}

/**
 * The bytes of a view or of one of its members, not copied. Use them at once: unlike a view, a
 * typed array does not know when its value is disposed, or when the memory grows.
 */
export function bytesOf<Name>(view: View<Name>, member?: NoInfer<Name>): Uint8Array {
  const cell = expectView(view, "bytesOf");
  const { offset, shape } =
    member === undefined ? { offset: 0, shape: cell.shape } : memberOf(cell.type, member);
  const { buffer } = cell.locate().bytes;
  return new Uint8Array(buffer, cell.at + offset, shape.size);
}
