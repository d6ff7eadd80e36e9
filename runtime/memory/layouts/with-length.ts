import type { Layout } from "../../types/layout.js";
import { SHAPE, expectViewClass, nameOf } from "../shape.js";
import type { ArrayShape, Group, Member, RecordShape, ViewClass } from "../shape.js";
import { accessorFor } from "../views/accessors.js";
import { defineLayout, type View } from "../views/view.js";
import { expectCount } from "./arguments.js";
import { paddingOf } from "./arrange.js";
import { arrayOf } from "./array.js";
import { byLength } from "./by-length.js";

/** The flexible arrays that nothing follows. Each alternative of a union may end in one. */
function tailsOf({ kind, members, group }: RecordShape): Member[] {
  function lastIn(part: number | Group): Member[] {
    if (typeof part === "number") return [members[part]!];
    return (part.kind === "union" ? part.parts : part.parts.slice(-1)).flatMap(lastIn);
  }
  if (kind === "opaque") return [];
  const whole = group ?? { kind, parts: members.map(({ index }) => index) };
  return lastIn(whole).filter(({ flexible }) => flexible);
}

const sized = /* @__PURE__ */ byLength((layout, length) => {
  const base = layout as ViewClass;
  const shape = base[SHAPE] as RecordShape;
  const members = [...shape.members];
  const longer = class extends base {};
  for (const unsized of tailsOf(shape)) {
    const type = arrayOf((unsized.shape as ArrayShape).element, length);
    const tail: Member = { ...unsized, type, shape: type[SHAPE], flexible: undefined };
    members[tail.index] = tail;
    Object.defineProperty(
      longer.prototype,
      tail.name,
      accessorFor(tail, shape, (view) => (view as View)["~handle"]),
    );
  }
  // With no padding after it: C allocates these to the byte, so one may end with its memory.
  const size = Math.max(...members.map((member) => member.offset + member.shape.size));
  return defineLayout(longer, {
    ...shape,
    name: `withLength(${nameOf(base)}, ${length})`,
    size,
    members,
    padding: paddingOf(shape.kind as Group["kind"], members, size),
    sizedFrom: { type: base, length },
  });
});

/**
 * A subclass of `type` whose flexible array member has `length` elements.
 *
 * @example
 * const header = heap.view(Message, pointer);
 * const { body } = heap.view(withLength(Message, header.size), pointer);
 */
export function withLength<L extends Layout>(type: L, length: number): L;
export function withLength(type: unknown, length: number): unknown {
  const base = expectViewClass(type, "The first argument of withLength()");
  const shape = base[SHAPE];
  if (shape.kind === "array" || tailsOf(shape).length === 0) {
    throw new TypeError(
      `withLength() takes a struct that ends in flexible(…), got ${nameOf(type)}.`,
    );
  }
  expectCount(length, "The length of withLength()");
  return sized(base, length);
}
