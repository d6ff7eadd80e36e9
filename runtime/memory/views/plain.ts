// The contents of a view as data: for `toObject`, for JSON and for `console.log`. A view has no
// properties of its own, so without these it would print as `{}`.
import { elementAt, nameOf, type Member } from "../shape.js";
import { INSPECT } from "../show.js";
import { cellOf, isView } from "./cell-of.js";
import type { Cell } from "./cell.js";
import { readMember } from "./members.js";

/** Node's `util.inspect`. */
export type Format = (value: unknown, options: object) => string;

const SHOWN_ELEMENTS = 100;

function contents(
  { shape }: Cell,
  read: (member: Member) => unknown,
  { limit = Infinity, keepsFlexible = false } = {},
): object {
  if (shape.kind !== "array") {
    const members = shape.members.filter(({ flexible }) => keepsFlexible || !flexible);
    return Object.fromEntries(members.map((member) => [member.name, read(member)]));
  }
  const length = Math.min(shape.length, limit);
  const elements = Array.from({ length }, (_, index) => read(elementAt(shape, index)));
  elements.length = Math.min(shape.length, 2 ** 32 - 1);
  return elements;
}

function isInUnion({ shape, parent, index }: Cell, member: Member): boolean {
  if (shape.kind === "union" || member.overlaps) return true;
  if (parent === undefined) return false;
  const outer = parent.shape;
  return isInUnion(
    parent,
    outer.kind === "array" ? elementAt(outer, index) : outer.members[index]!,
  );
}

/** A pointer stays an address: what it points to may be gone, or lead back here. */
function readShallow(cell: Cell, member: Member): unknown {
  const { shape, offset } = member;
  if (shape.kind !== "scalar") return readMember(cell, member);
  if (!shape.pointer?.follow) {
    // An `enumOf` or `nonZero` is not at fault for what another member has stored.
    const isUnchecked = shape.restricted && isInUnion(cell, member);
    return isUnchecked ? shape.get(cell.locate().data, cell.at + offset) : readMember(cell, member);
  }
  // In a union, the bytes of a string may be another member's, and no pointer at all.
  if (shape.pointer.isText && !isInUnion(cell, member)) return readMember(cell, member);
  return shape.get(cell.locate().data, cell.at + offset) || null;
}

/** An array of numbers reads as a typed array, or as what stands in for one. */
const isNumbers = ({ shape }: Member, value: unknown): value is ArrayLike<unknown> =>
  shape.kind === "array" && !isView(value);

export function plainData(cell: Cell): object {
  const { bytes } = cell.locate();
  const { shape, at } = cell;
  if (shape.kind === "opaque") {
    if (shape.name === "cstring") return { value: String(cell.slot as unknown) };
    return { bytes: Array.from(bytes.subarray(at, at + shape.size)) };
  }
  return contents(
    cell,
    (member) => {
      // As to `sizeof`, it has no elements.
      if (member.flexible) return [];
      const value = readShallow(cell, member);
      if (isNumbers(member, value)) return Array.from(value);
      return isView(value) ? plainData(cellOf(value)) : value;
    },
    { keepsFlexible: true },
  );
}

/** JSON has no integers of 64 bits, so they become text, unless the program has its own way. */
function forJson(value: unknown): unknown {
  return typeof value === "bigint" && !("toJSON" in BigInt.prototype) ? String(value) : value;
}

/** One level only, so that the class of a member can have a `toJSON` of its own. */
export function jsonData(cell: Cell): object {
  return contents(cell, (member) => {
    const value = readShallow(cell, member);
    return isNumbers(member, value) ? Array.from(value, forJson) : forJson(value);
  });
}

export function inspect(cell: Cell, depth: number, options: object, format: Format): string {
  const name = nameOf(cell.type);
  if (!cell.findBlock()) return `${name} <disposed>`;
  if (depth < 0) return `[${name}]`;
  const read = (member: Member): unknown => {
    try {
      return readShallow(cell, member);
    } catch {
      return { [INSPECT]: () => "<invalid>" };
    }
  };
  const shown = contents(cell, read, { limit: SHOWN_ELEMENTS });
  return `${name} ${format(shown, { ...options, depth, maxArrayLength: SHOWN_ELEMENTS })}`;
}
