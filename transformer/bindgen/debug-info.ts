// The debugging information in LLVM's text: clang's own account of each type, with its offsets.
// https://llvm.org/docs/LangRef.html#specialized-metadata-nodes

/** One node, such as `!DIDerivedType(tag: DW_TAG_member, name: "x", baseType: !7, size: 32)`. */
export class Entry {
  /** Its DWARF tag without the prefix, or else the kind of node. */
  readonly tag: string;
  readonly #fields: ReadonlyMap<string, string>;
  readonly #info: DebugInfo;

  constructor(kind: string, text: string, info: DebugInfo) {
    const fields = text.matchAll(/(\w+): ("[^"]*"|[^,]*)/g);
    this.#fields = new Map([...fields].map(([, key, value]) => [key!, value!]));
    this.#info = info;
    this.tag = this.#fields.get("tag")?.replace("DW_TAG_", "") ?? kind;
  }

  get name(): string | undefined {
    // Bytes beyond ASCII are written as \XX.
    const bytes = this.#fields
      .get("name")
      ?.slice(1, -1)
      .replace(/\\([\dA-F]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return bytes ? Buffer.from(bytes, "latin1").toString() : undefined;
  }

  get base(): Entry | undefined {
    return this.link("baseType");
  }

  get elements(): Entry[] {
    return this.#info.listAt(this.#fields.get("elements"));
  }

  text(key: string): string {
    return this.#fields.get(key) ?? "";
  }

  /** Sizes, offsets and alignments are in bits. A field that is left out is 0. */
  number(key: string): number {
    return Number(this.#fields.get(key) ?? 0);
  }

  link(key: string): Entry | undefined {
    return this.#info.entries.get(this.text(key));
  }

  has(flag: string): boolean {
    return this.text("flags").split(" | ").includes(`DIFlag${flag}`);
  }
}

export class DebugInfo {
  readonly entries: Map<string, Entry> = new Map();
  readonly isBigEndian: boolean;
  readonly #lists = new Map<string, string[]>();

  constructor(text: string) {
    this.isBigEndian = /^target datalayout = "E/m.test(text);
    for (const [, id, kind, fields] of text.matchAll(
      /^(!\d+) = (?:distinct )?!DI(\w+)\((.*)\)\r?$/gm,
    )) {
      this.entries.set(id!, new Entry(kind!, fields!, this));
    }
    for (const [, id, items] of text.matchAll(/^(!\d+) = (?:distinct )?!\{(.*)\}\r?$/gm)) {
      this.#lists.set(id!, items!.split(", "));
    }
  }

  listAt(id: string | undefined): Entry[] {
    return (this.#lists.get(id ?? "") ?? []).flatMap((item) => this.entries.get(item) ?? []);
  }
}

const QUALIFIERS = new Set(["const_type", "volatile_type", "restrict_type", "atomic_type"]);

export const KEYWORDS: ReadonlyMap<string, "struct" | "union" | "enum"> = new Map([
  ["structure_type", "struct"],
  ["union_type", "union"],
  ["enumeration_type", "enum"],
] as const);

/** What a type comes to without its qualifiers and typedefs, which are listed outermost first. */
export function resolve(type: Entry | undefined): { bare: Entry | undefined; typedefs: Entry[] } {
  const typedefs: Entry[] = [];
  let bare = type;
  for (; bare && (bare.tag === "typedef" || QUALIFIERS.has(bare.tag)); bare = bare.base) {
    if (bare.tag === "typedef") typedefs.push(bare);
  }
  return { bare, typedefs };
}
