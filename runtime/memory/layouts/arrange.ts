// From the members that were declared to the shape of a struct or union.
import { describe } from "../../core/errors.js";
import {
  SHAPE,
  isSolid,
  type Group,
  type Member,
  type RecordShape,
  type ScalarType,
} from "../shape.js";
import { expectAlignment } from "./arguments.js";
import { arrayOf } from "./array.js";
import { bitField } from "./bit-field.js";
import { declarationOf, type Declaration } from "./declarations.js";
import { place, type Packing, type Placeable, type Position } from "./placement.js";

/** Departures from C's usual alignment. */
export interface StructOptions {
  /** `true` is `__attribute__((packed))`: no padding. A number is `#pragma pack(n)`. */
  readonly packed?: boolean | number | undefined;
  /** `__attribute__((aligned(n)))`: raises the alignment, and rounds the size up to it. */
  readonly align?: number | undefined;
}

type Kind = Group["kind"];
type Named = Declaration & { readonly name: string };

function packingOf(kind: Kind, options: StructOptions): Packing {
  const { packed = false, align = 1, ...others } = options;
  for (const option of Object.keys(others)) {
    throw new TypeError(`${kind}() has no option "${option}". It has packed and align.`);
  }
  expectAlignment(align, "The align option");
  if (typeof packed !== "boolean") expectAlignment(packed, "The packed option");
  return { packed, align };
}

function declarationsIn(kind: Kind, declared: unknown): Named[] {
  if (typeof declared !== "object" || !declared || Array.isArray(declared)) {
    throw new TypeError(`${kind}() takes an object of members, got ${describe(declared)}.`);
  }
  return Object.entries(declared).map(([name, value], index, all) => {
    if (/^\d+$/.test(name)) {
      throw new TypeError(`JavaScript would move the member "${name}" to the front. Rename it.`);
    }
    if (name === "~handle") throw new TypeError('Views use the name "~handle". Rename the member.');
    if (Object.keys(value ?? {})[0]?.startsWith("(anonymous ")) {
      throw new TypeError(
        `The member "${name}" is anonymous. Write ...anonymous(…), with no name.`,
      );
    }
    const declaration = declarationOf(value, `The member "${name}"`);
    if (declaration.bits === 0 && !declaration.anonymous) {
      throw new RangeError(`The bit-field "${name}" has no bits. Write ...anonymous(bits(T, 0)).`);
    }
    if (!declaration.flexible) return { ...declaration, name };
    if (kind === "struct" && index < all.length - 1) {
      throw new TypeError(`The flexible array "${name}" must be the last member of a struct.`);
    }
    return { ...declaration, name, type: arrayOf(declaration.type, 0) };
  });
}

function placeable({ type, align: ownAlign, bits, anonymous }: Declaration): Placeable {
  const { size, align } = type[SHAPE];
  return { size, align, ownAlign, bits, unnamed: anonymous };
}

function namedMember(index: number, declared: Named, { offset, bit }: Position): Member {
  const { name, bits, flexible } = declared;
  const type = bits ? bitField(declared.type as ScalarType, bit, bits) : declared.type;
  const shape = type[SHAPE];
  return { index, name, offset, type, shape, bit: bits && bit, overlaps: false, flexible };
}

function renumbered({ kind, parts }: Group, first: number): Group {
  const renumber = (part: number | Group) =>
    typeof part === "number" ? part + first : renumbered(part, first);
  return { kind, parts: parts.map(renumber) };
}

/** The bytes that no member is sure to fill. Those of bit-fields and anonymous unions count. */
export function paddingOf(
  kind: Kind,
  members: readonly Member[],
  size: number,
): RecordShape["padding"] {
  const padding: [number, number][] = [];
  let end = 0;
  if (kind === "struct") {
    for (const { offset, shape } of members.filter(isSolid)) {
      if (offset > end) padding.push([end, offset]);
      end = offset + shape.size;
    }
  } else if (members.length > 0 && members.every((member) => isSolid(member) && !member.offset)) {
    end = Math.min(...members.map(({ shape }) => shape.size));
  }
  return size > end ? [...padding, [end, size]] : padding;
}

export function arrange(kind: Kind, declared: unknown, options: StructOptions): RecordShape {
  const declarations = declarationsIn(kind, declared);
  const packing = packingOf(kind, options);
  if (kind === "union" && declarations.length === 0) throw new TypeError("A union needs a member.");
  const { positions, size, align } = place(kind, declarations.map(placeable), packing);

  const members: Member[] = [];
  const parts: (number | Group)[] = [];
  declarations.forEach((declaration, position) => {
    const first = members.length;
    const inner = declaration.type[SHAPE];
    if (!declaration.anonymous) {
      parts.push(first);
      members.push(namedMember(first, declaration, positions[position]!));
    } else if (inner.kind === "struct" || inner.kind === "union") {
      const flat = { kind: inner.kind, parts: inner.members.map(({ index }) => index) };
      parts.push(renumbered(inner.group ?? flat, first));
      for (const member of inner.members) {
        const offset = positions[position]!.offset + member.offset;
        const overlaps = member.overlaps || inner.kind === "union";
        members.push({ ...member, index: first + member.index, offset, overlaps });
      }
    }
  });

  const names = new Set<unknown>();
  for (const { name } of members) {
    if (names.has(name)) throw new TypeError(`Two members are named "${name}". Rename one.`);
    names.add(name);
  }
  const zeroable = members.every(({ shape }) => shape.zeroable);
  const group = parts.some((part) => typeof part !== "number") ? { kind, parts } : undefined;
  const padding = paddingOf(kind, members, size);
  return { kind, name: kind, size, align, zeroable, members, group, padding };
}
