// A view has no properties of its own, so without these it would print as `{}`.
import type { Slot } from "../../core/protocol.js";
import { elementAt, nameOf, type Member } from "../shape.js";
import type { Cell } from "./cell.js";
import { readMember } from "./members.js";

export const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

const SHOWN_ELEMENTS = 100;

function contents({ shape }: Cell, read: (member: Member) => unknown, limit: number): object {
  if (shape.kind !== "array") {
    return Object.fromEntries(shape.members.map((member) => [member.name, read(member)]));
  }
  const length = Math.min(shape.length, limit);
  const elements = Array.from({ length }, (_, index) => read(elementAt(shape, index)));
  elements.length = Math.min(shape.length, 2 ** 32 - 1);
  return elements;
}

/** The members as data for JSON. */
export function snapshot(cell: Cell): object {
  const read = (member: Member): unknown => {
    const value: Slot = readMember(cell, member);
    return value.BYTES_PER_ELEMENT && member.shape.kind === "array" ? Array.from(value) : value;
  };
  return contents(cell, read, Infinity);
}

export function inspect(cell: Cell, depth: number, options: object, format: Slot): string {
  const name = nameOf(cell.type);
  if (!cell.findBlock()) return `${name} <disposed>`;
  if (depth < 0) return `[${name}]`;
  const read = (member: Member): unknown => {
    try {
      return readMember(cell, member);
    } catch {
      return { [INSPECT]: () => "<invalid>" };
    }
  };
  const shown = contents(cell, read, SHOWN_ELEMENTS);
  return `${name} ${format(shown, { ...options, depth, maxArrayLength: SHOWN_ELEMENTS })}`;
}
