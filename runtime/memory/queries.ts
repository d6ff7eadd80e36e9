// Functions and not methods, so that a member can have any name.
import type { Address, Assignable, Layout, PlainData, View, ViewLayout } from "../types/layout.js";
import { SHAPE, elementAt, expectLayout, nameOf, type LayoutType, type Member } from "./shape.js";
import { show } from "./show.js";
import { addressIn } from "./views/address.js";
import { expectView } from "./views/cell-of.js";
import { plainData } from "./views/plain.js";

export function memberOf(type: LayoutType, name: unknown): Member {
  const shape = type[SHAPE];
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

function addressable(type: LayoutType, name: unknown): Member {
  const member = memberOf(type, name);
  if (member.bit === undefined) return member;
  throw new TypeError(`${nameOf(type)}.${member.name} is a bit-field, which has no address.`);
}

/** C's `sizeof`, in bytes. */
export function sizeOf(type: Layout): number {
  return expectLayout(type, "The argument of sizeOf()")[SHAPE].size;
}

/** C's `_Alignof`, in bytes. */
export function alignOf(type: Layout): number {
  return expectLayout(type, "The argument of alignOf()")[SHAPE].align;
}

/** C's `offsetof`. For an array, `member` is an index. */
export function offsetOf<Name>(type: ViewLayout<View<Name>>, member: NoInfer<Name>): number {
  return addressable(expectLayout(type, "The first argument of offsetOf()"), member).offset;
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
  return addressIn(cell, member === undefined ? 0 : addressable(cell.type, member).offset) as A;
}

/**
 * The bytes of a view or of one of its members, not copied. Use them at once: unlike a view, a
 * typed array does not know when its value is disposed, or when the memory grows.
 */
export function bytesOf<Name>(view: View<Name>, member?: NoInfer<Name>): Uint8Array {
  const cell = expectView(view, "bytesOf");
  const { offset, shape } =
    member === undefined ? { offset: 0, shape: cell.shape } : addressable(cell.type, member);
  const { buffer, byteOffset } = cell.locate().bytes;
  return new Uint8Array(buffer, byteOffset + cell.at + offset, shape.size);
}

/**
 * A copy of a view as plain objects and arrays, to keep or to compare. A `ptr` becomes its address.
 *
 * @example
 * assert.deepStrictEqual(toObject(point), { x: 1, y: 2 });
 */
export function toObject<V extends View>(view: V): PlainData<V> {
  return plainData(expectView(view, "toObject")) as PlainData<V>;
}

/**
 * Assigns members in order. TypeScript gives the property of a view one type, the one that it reads
 * as; this takes all that the member does.
 *
 * @example
 * assign(iov, { base: null, length: text.length });
 */
export function assign<V extends View>(view: V, members: Assignable<V>): void {
  const { type } = expectView(view, "assign");
  const entries = Object.entries(members);
  for (const [name] of entries) memberOf(type, name);
  for (const [name, value] of entries) (view as Record<string, unknown>)[name] = value;
}
