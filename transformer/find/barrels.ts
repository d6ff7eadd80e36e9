// Which exports of a module in `sources` are ours. It may have an `init` or a `run` of its own.
import { isBuiltin } from "node:module";
import { SCRIPT_FILE } from "../source/file-names.js";
import { ask } from "../source/inputs.js";
import { manifestFor } from "../source/manifest.js";
import { indexTree, type Parser } from "../syntax/tree.js";
import { exportsOf, type Exports } from "./exports.js";
import type { Link } from "./imports.js";
import { packageOf } from "./modules.js";

/** A link to one of our entries, or to where the trail ends, such as a bundler's alias. */
export type Origin = Link | "own";

type Seen = Map<string, Origin | undefined>;

// A module with none of these passes on no name that it does not spell out.
const MAY_HAVE_STARS = /\bexport\s*[*/]|require/;

const parsed = new Map<string, { readonly text: string; readonly exports: Exports }>();

/** Follows an export back to one of our entries. Nothing if the module does not have it. */
export function originOf(
  ts: Parser,
  link: Link,
  importer: string,
  seen: Seen = new Map(),
): Origin | undefined {
  const { specifier, name } = link;
  if (packageOf(specifier)) return link;
  if (isBuiltin(specifier)) return "own";
  const fileName = ask("resolve", specifier, importer);
  if (fileName && !SCRIPT_FILE.test(fileName)) return undefined;
  // One of our own files, by its path or in a package that was installed under another name.
  const owner = fileName && /[/\\]runtime[/\\]/.test(fileName) && manifestFor(fileName).name;
  if (owner && packageOf(owner)) return { ...link, specifier: owner };
  if (name === undefined) return fileName ? { specifier: fileName } : "own";
  const text = fileName && ask("read", fileName);
  if (!fileName || text === undefined) return link;
  const key = `${name} ${fileName}`;
  if (!seen.has(key) && (text.includes(name) || MAY_HAVE_STARS.test(text))) {
    // Set first, to end a circle of modules.
    seen.set(key, undefined);
    // A bundle may pass our exports on in a form that is not recognized.
    const guess = text.includes("pin-init") ? link : undefined;
    seen.set(key, originIn(ts, exportsIn(ts, fileName, text), name, fileName, seen) ?? guess);
  }
  return seen.get(key);
}

function originIn(
  ts: Parser,
  { named, stars }: Exports,
  name: string,
  fileName: string,
  seen: Seen,
): Origin | undefined {
  const source = named.get(name);
  if (source) return source === "own" ? source : (originOf(ts, source, fileName, seen) ?? "own");
  if (name === "default") return undefined;
  const origins = stars
    .filter((star) => !isBuiltin(star))
    .flatMap((star) => originOf(ts, { specifier: star, name }, fileName, seen) ?? []);
  // Our entries have no list of names to look in, so any other module that has the name wins.
  return (
    origins.find((origin) => origin === "own" || origin.name !== name) ??
    origins.find((origin) => packageOf((origin as Link).specifier)) ??
    origins[0]
  );
}

function exportsIn(ts: Parser, fileName: string, text: string): Exports {
  if (parsed.get(fileName)?.text !== text) {
    const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest);
    parsed.set(fileName, { text, exports: exportsOf(indexTree(ts, file)) });
  }
  return parsed.get(fileName)!.exports;
}
