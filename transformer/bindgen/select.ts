import { Failure } from "../cli/failure.js";
import { KEYWORDS, resolve, type DebugInfo, type Entry } from "./debug-info.js";

function isGlobal(entry: Entry): boolean {
  const scope = entry.link("scope");
  return !scope || (!/^(Subprogram|LexicalBlock)/.test(scope.tag) && isGlobal(scope));
}

/** The types that `--type` names: `NAME`, `struct NAME`, or a constant of an enum. */
export function select(info: DebugInfo, wanted: readonly string[]): Entry[] {
  const typedefs = new Map<string, Entry>();
  const others = new Map<string, Entry>();
  const constants = new Map<string, Entry>();
  for (const entry of info.entries.values()) {
    const keyword = KEYWORDS.get(entry.tag);
    if ((!keyword && entry.tag !== "typedef") || !isGlobal(entry)) continue;
    if (keyword === "enum") for (const { name } of entry.elements) constants.set(name!, entry);
    const { name } = entry;
    if (name === undefined) continue;
    if (!keyword) typedefs.set(name, entry);
    else if (!others.has(name) || !entry.has("FwdDecl")) {
      others.set(name, entry).set(`${keyword} ${name}`, entry);
    }
  }

  return wanted.map((given) => {
    const name = given.trim().replace(/\s+/g, " ");
    const entry = typedefs.get(name) ?? others.get(name) ?? constants.get(name);
    if (!entry) return refuseUnknown(name, [...typedefs.keys(), ...others.keys()]);
    const { bare } = resolve(entry);
    if (bare && bare.tag !== "SubroutineType" && !bare.has("FwdDecl")) return entry;
    throw new Failure(
      `The header does not say what ${name} holds, so it has no layout. ` +
        "Include the header that defines it, or keep it behind a pointer.",
    );
  });
}

function refuseUnknown(name: string, known: readonly string[]): never {
  const part = name.replace(/^\w+ /, "").toLowerCase();
  const near = known.filter((other) => !other.includes(" ") && other.toLowerCase().includes(part));
  const advice =
    near.length > 0
      ? `It has ${[...new Set(near)].slice(0, 5).join(", ")}.`
      : "If it depends on a macro, define that after --, as in -- -D_GNU_SOURCE.";
  throw new Failure(`The header defines no type ${JSON.stringify(name)}. ${advice}`);
}
