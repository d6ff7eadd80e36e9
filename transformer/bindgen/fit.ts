// Finds the declaration that gives clang's offsets. Its account says where members lie but not why,
// so this tries the ways to write one, plainest first, with the runtime's own rules.
import { place, type Placeable } from "../../runtime/memory/layouts/placement.js";
import { alignOf, sizeOf, type Body, type Field } from "./model.js";

export interface Fitted {
  readonly kind: Body["kind"];
  readonly parts: readonly Part[];
  readonly packed: boolean | number;
  /** The `align` option, where one is needed. */
  readonly leastAlign: number | undefined;
  readonly align: number;
}

/** A field, or with no `field` padding: of `bits`, or else of `size` bytes. */
export interface Part extends Placeable {
  readonly field?: Field;
  /** For an anonymous struct or union. */
  readonly inner?: Fitted | undefined;
}

type Packed = Fitted["packed"];

export const isBody = (type: Field["type"]): type is Body =>
  type.kind === "struct" || type.kind === "union";

function partFor(field: Field): Part {
  const { type, bits } = field;
  const inner = isBody(type) ? fit(type) : undefined;
  return {
    field,
    inner,
    size: sizeOf(type),
    align: isBody(type) ? inner!.align : alignOf(type),
    bits,
  };
}

function withOwnAlign(part: Part, packed: Packed): Part {
  const asked = part.field!.align ?? 1;
  return asked > (packed === true ? 1 : part.align) ? { ...part, ownAlign: asked } : part;
}

/** Padding from one bit up to another. */
function padding(start: number, end: number): Part[] {
  const before = Math.min((8 - (start % 8)) % 8, end - start);
  const [size, after] = [Math.floor((end - start - before) / 8), (end - start - before) % 8];
  const bits = (count: number): Part[] =>
    count ? [{ size: 1, align: 1, bits: count, unnamed: true }] : [];
  return [...bits(before), ...(size ? [{ size, align: 1, unnamed: true }] : []), ...bits(after)];
}

function offsetsOf(kind: Body["kind"], parts: readonly Part[], packed: Packed): number[] {
  return place(kind, parts, { packed, align: 1 }).positions.map(
    ({ offset, bit }) => offset * 8 + bit,
  );
}

/** Spells out each gap that the rules would not leave by themselves. */
function padded(
  { kind, size }: Body,
  parts: readonly Part[],
  packed: Packed,
  align: number,
): Part[] {
  const all: Part[] = [];
  let end = 0;
  for (const part of parts) {
    const { offset } = part.field!;
    if (offsetsOf(kind, [...all, part], packed).at(-1)! < offset) all.push(...padding(end, offset));
    all.push(part);
    if (kind === "struct") end = offset + (part.bits ?? part.size * 8);
  }
  return place(kind, all, { packed, align }).size < size
    ? [...all, ...padding(end, size * 8)]
    : all;
}

/** `align` is the alignment to arrive at. That of an anonymous member cannot be asked for. */
export function fit(body: Body, align?: number): Fitted {
  const { kind, size } = body;
  const plain = body.fields.map(partFor);

  function attempt(parts: readonly Part[], packed: Packed): Fitted | undefined {
    const natural = place(kind, parts, { packed, align: 1 }).align;
    const placed = place(kind, parts, { packed, align: align ?? 1 });
    const offsets = offsetsOf(kind, parts, packed);
    const isRight = parts.every(({ field }, index) => !field || field.offset === offsets[index]);
    if (!isRight || placed.size !== size || placed.align !== (align ?? natural)) return undefined;
    const leastAlign = placed.align > natural ? placed.align : undefined;
    return { kind, parts, packed, leastAlign, align: placed.align };
  }

  for (const packed of [false, true, 2, 4, 8]) {
    const aligned = plain.map((part) => withOwnAlign(part, packed));
    const fitted = attempt(aligned, packed) ?? attempt(plain, packed);
    if (fitted) return fitted;
  }
  for (const packed of [false, true]) {
    const fitted = attempt(padded(body, plain, packed, align ?? 1), packed);
    if (fitted) return fitted;
  }
  // With no packing rules left and every gap spelled out, only members out of order get here.
  throw new UnfitError();
}

/** No declaration has these offsets. */
export class UnfitError extends Error {}
