import type { Layout } from "../../types/layout.js";
import { SHAPE, expectViewClass, nameOf } from "../shape.js";
import type { ArrayShape, Member, RecordShape, ViewClass } from "../shape.js";
import { accessorFor } from "../views/accessors.js";
import { defineLayout, type View } from "../views/view.js";
import { expectCount } from "./arguments.js";
import { paddingOf } from "./arrange.js";
import { arrayOf } from "./array.js";
import { byLength } from "./by-length.js";

const sized = /* @__PURE__ */ byLength((layout, length) => {
  const base = layout as ViewClass;
  const shape = base[SHAPE] as RecordShape;
  const last = shape.members.at(-1)!;
  const type = arrayOf((last.shape as ArrayShape).element, length);
  const tail: Member = { ...last, type, shape: type[SHAPE], flexible: undefined };
  const members = shape.members.with(-1, tail);
  // Not rounded up: C allocates these to the byte, so a borrowed one may end with its memory.
  const size = Math.max(shape.size, tail.offset + tail.shape.size);
  const longer = class extends base {};
  Object.defineProperty(
    longer.prototype,
    tail.name,
    accessorFor(tail, shape, (view) => (view as View)["~handle"]),
  );
  return defineLayout(longer, {
    ...shape,
    name: `withLength(${nameOf(base)}, ${length})`,
    size,
    members,
    padding: paddingOf("struct", members, size),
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
  if (shape.kind !== "struct" || !shape.members.at(-1)?.flexible) {
    throw new TypeError(
      `withLength() takes a struct that ends in flexible(…), got ${nameOf(type)}.`,
    );
  }
  expectCount(length, "The length of withLength()");
  return sized(base, length);
}
