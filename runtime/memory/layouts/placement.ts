// Where a C compiler puts members: the System V rules, which gcc and clang follow on x86-64 and
// wasm32. It knows sizes only, so `pin-init bindgen` can ask it too.

export interface Placeable {
  readonly size: number;
  /** That of its type. */
  readonly align: number;
  /** What the member itself asks for. */
  readonly ownAlign?: number | undefined;
  /** The width of a bit-field. */
  readonly bits?: number | undefined;
  readonly unnamed?: boolean | undefined;
}

export interface Packing {
  readonly packed: boolean | number;
  readonly align: number;
}

/** A byte, and how many of its bits come first. Apart, because offsets in bits would overflow. */
export interface Position {
  readonly offset: number;
  readonly bit: number;
}

export interface Placement {
  readonly positions: readonly Position[];
  readonly size: number;
  readonly align: number;
}

export function alignUp(offset: number, align: number): number {
  // No bit operations: offsets go beyond 32 bits.
  return Math.ceil(offset / align) * align;
}

const START: Position = { offset: 0, bit: 0 };

const byteAfter = ({ offset, bit }: Position): number => offset + Math.ceil(bit / 8);

const alignedFrom = (next: Position, align: number): Position => ({
  offset: alignUp(byteAfter(next), align),
  bit: 0,
});

function alignmentOf({ align, ownAlign = 1 }: Placeable, packed: Packing["packed"]): number {
  // The attribute gives way to a member's own alignment, and the pragma does not.
  if (packed === true) return ownAlign;
  return Math.min(Math.max(align, ownAlign), packed || Infinity);
}

function positionOf(member: Placeable, next: Position, packed: Packing["packed"]): Position {
  const { size, align, bits } = member;
  if (bits === undefined) return alignedFrom(next, alignmentOf(member, packed));
  const straddles = (next.offset % align) * 8 + next.bit + bits > size * 8;
  return bits === 0 || (straddles && !packed) ? alignedFrom(next, align) : next;
}

export function place(
  kind: "struct" | "union",
  members: readonly Placeable[],
  { packed, align }: Packing,
): Placement {
  let next = START;
  let end = 0;
  const positions = members.map((member) => {
    const position = positionOf(member, kind === "union" ? START : next, packed);
    const { size, bits, unnamed } = member;
    const used = position.bit + (bits ?? 0);
    const offset = position.offset + (bits === undefined ? size : used >> 3);
    next = { offset, bit: used & 7 };
    end = Math.max(end, byteAfter(next));
    if (bits === undefined || !unnamed) align = Math.max(align, alignmentOf(member, packed));
    return position;
  });
  return { positions, size: alignUp(end, align), align };
}
