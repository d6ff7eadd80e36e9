// From clang's entries to the types that were asked for, with all that they contain or point to.
import { Failure } from "../cli/failure.js";
import { KEYWORDS, resolve, type Entry } from "./debug-info.js";
import { sizeOf } from "./model.js";
import type { Body, CType, Class, Declaration, Enum, Field, Measured, Scalar } from "./model.js";
import { scalarFor } from "./scalars.js";

export interface Collected {
  /** Each comes after those that it contains. */
  readonly declarations: readonly Declaration[];
  readonly measured: readonly Measured[];
  /** The identifiers in the expressions of those. */
  readonly identifiers: ReadonlySet<string>;
  readonly warnings: readonly string[];
}

/** How a value is reached from a type that has a name: in C, and for people. */
interface Path {
  readonly expression: string;
  readonly label: string;
}

const isChar = (type: Entry | undefined): boolean => resolve(type).bare?.name === "char";

export function collect(roots: readonly Entry[], pointerSize: number): Collected {
  const declarations: Declaration[] = [];
  const measured: Measured[] = [];
  const identifiers = new Set<string>();
  const warnings: string[] = [];
  const classes = new Map<Entry, Class>();
  const enums = new Map<Entry, Enum>();
  /** The classes whose members have not been read. One that is only pointed to waits its turn. */
  const unread = new Map<Class, () => void>();

  function pathTo(named: Entry): Path {
    const label = named.name!;
    identifiers.add(label);
    return { expression: `(*(${KEYWORDS.get(named.tag) ?? ""} ${label} *)0)`, label };
  }

  function opaque(size: number, what: string, { expression, label }: Path): CType {
    const type = { kind: "opaque" as const, size, expression, align: 1 };
    warnings.push(`${label} is ${what}, which has no layout. It is ${size} opaque bytes.`);
    measured.push(type);
    return type;
  }

  function addNames({ names }: Class | Enum, typedefs: readonly Entry[]): void {
    for (const { name } of typedefs.toReversed()) if (!names.includes(name!)) names.push(name!);
  }

  function classFor(record: Entry, typedefs: readonly Entry[], reached: Path): Class {
    // A typedef with an alignment of its own is another layout.
    const aligned = typedefs.findIndex((typedef) => typedef.number("align") > 0);
    const key = typedefs[aligned] ?? record;
    let type = classes.get(key);
    if (!type) {
      const named = key.name ? key : typedefs.at(-1);
      const path = named ? pathTo(named) : reached;
      const names = [path.label.replaceAll(".", "_")];
      const [body, { expression }] = [emptyBody(record), path];
      const keyword = named?.tag === "typedef" ? undefined : body.kind;
      classes.set(
        key,
        (type = { kind: "class", names, keyword, isInvented: !named, body, expression, align: 1 }),
      );
      measured.push(type);
      unread.set(type, () => readFields(body, record, path));
    }
    addNames(type, aligned < 0 ? typedefs : typedefs.slice(0, aligned));
    return type;
  }

  function declare(type: Class): Class {
    const read = unread.get(type);
    if (unread.delete(type)) {
      read!();
      declarations.push(type);
    }
    return type;
  }

  function enumFor(entry: Entry, typedefs: readonly Entry[]): void {
    let type = enums.get(entry);
    if (!type) {
      const suffix = entry.number("size") > 32 ? "n" : "";
      const constants = entry.elements.map(
        (each) => [each.name!, each.text("value") + suffix] as const,
      );
      const [names, keyword] = entry.name ? [[entry.name], "enum"] : [[], undefined];
      enums.set(entry, (type = { kind: "enum", names, keyword, constants }));
      declarations.push(type);
    }
    addNames(type, typedefs);
  }

  function pointerFor(pointer: Entry, { expression, label }: Path): CType {
    const size = pointer.number("size") / 8;
    if (size !== pointerSize) {
      throw new Failure(
        `${label} has ${size} bytes, not the ${pointerSize} of the --target's pointers.`,
      );
    }
    const raw = (name: string): Scalar => ({ kind: "scalar", name, size });
    if (isChar(pointer.base)) return raw("cstring");
    const { bare, typedefs } = resolve(pointer.base);
    const path = { expression: `(*${expression})`, label };
    if (!bare || bare.has("FwdDecl")) return raw("voidptr");
    if (isRecord(bare)) return { kind: "pointer", size, target: classFor(bare, typedefs, path) };
    // Bytes are a buffer, in which C moves the pointer along.
    const isNumber = bare.tag === "BasicType" && (scalarFor(bare, [], size)?.size ?? 0) > 1;
    const isTyped = isNumber || bare.tag === "pointer_type" || bare.tag === "enumeration_type";
    return isTyped
      ? { kind: "pointer", size, target: typeFor(pointer.base!, path) }
      : raw("voidptr");
  }

  function arrayFor(array: Entry, { expression, label }: Path): CType {
    // A flexible array has the count -1.
    const lengths = array.elements.map((range) => Math.max(0, range.number("count")));
    const path = { expression: expression + "[0]".repeat(lengths.length), label };
    const isText = isChar(array.base) && lengths.at(-1)! > 1;
    const innermost: CType = isText
      ? { kind: "chars", size: lengths.pop()! }
      : typeFor(array.base!, path);
    return lengths.reduceRight<CType>(
      (element, length) => ({ kind: "array", element, length }),
      innermost,
    );
  }

  function typeFor(entry: Entry, path: Path): CType {
    const { bare: found, typedefs } = resolve(entry);
    const bare = found!;
    const size = bare.number("size") / 8;
    if (isRecord(bare)) return declare(classFor(bare, typedefs, path));
    if (bare.tag === "pointer_type") return pointerFor(bare, path);
    if (bare.has("Vector")) return opaque(size, "a vector", path);
    if (bare.tag === "array_type") return arrayFor(bare, path);
    if (bare.tag === "enumeration_type") enumFor(bare, typedefs);
    const basic = bare.tag === "enumeration_type" ? resolve(bare.base).bare : bare;
    const scalar = basic && scalarFor(basic, typedefs, pointerSize);
    return scalar?.size === size ? scalar : opaque(size, `a ${bare.name ?? bare.tag}`, path);
  }

  function fieldFor(member: Entry, outer: Path): Field | undefined {
    const { name } = member;
    const base = member.base!;
    const offset = member.number("offset");
    const align = member.number("align") / 8 || undefined;
    if (name === undefined) {
      const record = resolve(base).bare!;
      // Some versions of clang list unnamed bit-fields. The offsets of the others say enough.
      if (!isRecord(record)) return undefined;
      const type = emptyBody(record);
      readFields(type, record, outer);
      return { name, type, offset, align, bits: undefined };
    }

    identifiers.add(name);
    const path = { expression: `${outer.expression}.${name}`, label: `${outer.label}.${name}` };
    const size = member.number("size");
    if (member.has("BitField")) {
      const { bare } = resolve(base);
      const basic = bare!.tag === "enumeration_type" ? resolve(bare!.base).bare : bare;
      if (basic && scalarFor(basic, [], pointerSize)) {
        const type = { ...(typeFor(base, path) as Scalar), bigEndian: false };
        return { name, type, offset, align: undefined, bits: size };
      }
      warnings.push(
        `${path.label} is a bit-field of ${bare!.name}, which has no layout. It is padding.`,
      );
      return undefined;
    }
    const type = typeFor(base, path);
    // _Atomic may round the size up.
    const isExact = sizeOf(type) * 8 === size || type.kind === "array";
    const exact = isExact ? type : opaque(size / 8, "an _Atomic", path);
    return { name, type: exact, offset, align, bits: undefined };
  }

  function readFields({ fields }: Body, record: Entry, path: Path): void {
    for (const member of record.elements) {
      const field = member.tag === "member" ? fieldFor(member, path) : undefined;
      if (field) fields.push(field);
    }
  }

  for (const root of new Set(roots)) {
    const type = typeFor(root, root.name ? pathTo(root) : { expression: "0", label: "" });
    const isDeclared = KEYWORDS.has(resolve(root).bare!.tag);
    if (!isDeclared) declarations.push({ kind: "alias", names: [root.name!], type });
  }
  for (const [type] of unread) declare(type);
  return { declarations, measured, identifiers, warnings };
}

function isRecord({ tag }: Entry): boolean {
  return tag === "structure_type" || tag === "union_type";
}

function emptyBody(record: Entry): Body {
  const kind = record.tag === "union_type" ? "union" : "struct";
  return { kind, size: record.number("size") / 8, fields: [] };
}
