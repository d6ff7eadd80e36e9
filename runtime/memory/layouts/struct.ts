import { describe } from "../../core/errors.js";
import type { Slot } from "../../core/protocol.js";
import type { Members, OpaqueLayout, StructLayout, UnionLayout } from "../../types/layout.js";
import { alignUp, shapeOf, type LayoutType, type Member, type RecordShape } from "../shape.js";
import { accessorFor } from "../views/accessors.js";
import type { Cell } from "../views/cell.js";

import { View, defineLayout } from "../views/view.js";
import { expectAlignment, expectCount } from "./arguments.js";

/** Departures from C's usual alignment. */
export interface StructOptions {
  /** `true` is `__attribute__((packed))`: no padding. A number is `#pragma pack(n)`. */
  readonly packed?: boolean | number | undefined;
  /** `__attribute__((aligned(n)))`: raises the alignment, and rounds the size up to it. */
  readonly align?: number | undefined;
}

function arrange(kind: "struct" | "union", declared: Members, options: StructOptions): RecordShape {
  if (typeof declared !== "object" || !declared || Array.isArray(declared)) {
    throw new TypeError(`${kind}() takes an object of members, got ${describe(declared)}.`);
  }
  const { packed = false, align: leastAlign = 1, ...others } = options;
  for (const option of Object.keys(others)) {
    throw new TypeError(`${kind}() has no option "${option}". It has packed and align.`);
  }
  expectAlignment(leastAlign, "The align option");
  if (typeof packed !== "boolean") expectAlignment(packed, "The packed option");
  const mostAlign = Number(packed) || Infinity;

  const padding: [number, number][] = [];
  let align = leastAlign;
  let end = 0;
  const members = Object.entries(declared).map(([name, type], index): Member => {
    if (/^\d+$/.test(name)) {
      throw new TypeError(`JavaScript would move the member "${name}" to the front. Rename it.`);
    }
    const shape = shapeOf(type, `The member "${name}"`);
    const memberAlign = Math.min(shape.align, mostAlign);
    const offset = kind === "union" ? 0 : alignUp(end, memberAlign);
    if (offset > end) padding.push([end, offset]);
    align = Math.max(align, memberAlign);
    end = Math.max(end, offset + shape.size);
    return { index, name, offset, type, shape };
  });
  if (kind === "union" && members.length === 0) throw new TypeError("A union needs a member.");

  const size = alignUp(end, align);
  const covered = kind === "union" ? Math.min(...members.map(({ shape }) => shape.size)) : end;
  if (size > covered) padding.push([covered, size]);
  const zeroable = members.every(({ shape }) => shape.zeroable);
  return { kind, name: kind, size, align, zeroable, members, padding };
}

/** Each subclass gets a `constructor` property, which would hide the member of that name. */
function exposingConstructor(accessor: PropertyDescriptor): typeof View {
  return class extends View {
    constructor(cell: Cell) {
      super(cell);
      Object.defineProperty(this, "constructor", accessor);
    }
  };
}

function recordLayout(shape: RecordShape): LayoutType {
  const hidden = shape.members.find(({ name }) => name === "constructor");
  const type = class extends (hidden ? exposingConstructor(accessorFor(hidden)) : View) {};
  for (const member of shape.members) {
    Object.defineProperty(type.prototype, member.name, accessorFor(member));
  }
  return defineLayout(type, shape);
}

/**
 * The base of a class whose fields lie in raw memory, in order and with C's alignment.
 *
 * @example
 * class Buf extends struct({ cursor: ptr32, bytes: array(u8, 64), length: u32 }) {}
 */
export function struct<M extends Members>(members: M, options?: StructOptions): StructLayout<M> {
  return recordLayout(arrange("struct", members, options ?? {}));
}

/**
 * A C union: its members share their bytes. An initializer writes exactly one of them.
 *
 * @example
 * class Bits extends union({ float: f32, word: u32 }) {}
 */
export function union<M extends Members>(members: M, options?: StructOptions): UnionLayout<M> {
  return recordLayout(arrange("union", members, options ?? {}));
}

/**
 * Bytes that only C understands. Build them with `ffiInit`, and extend the class to end them.
 *
 * @example
 * class Mutex extends opaque(40, 8) {
 *   protected [pinnedDrop]() {
 *     pthread_mutex_destroy(addressOf(this));
 *   }
 * }
 */
export function opaque(size: number, align: number): OpaqueLayout {
  expectCount(size, "The size of opaque()");
  expectAlignment(align, "The alignment of opaque()");
  if (size % align !== 0) {
    throw new RangeError(`The size of opaque() must be a multiple of ${align}, got ${size}.`);
  }
  const name = `opaque(${size}, ${align})`;
  const padding: Slot = [[0, size]];
  return recordLayout({ kind: "opaque", name, size, align, zeroable: true, members: [], padding });
}
