// Which exports of a module in `sources` are ours. It may have an `init` or a `run` of its own.
import { isBuiltin } from "node:module";
import { SCRIPT_FILE } from "../source/file-names.js";
import { ask } from "../source/inputs.js";
import { manifestFor } from "../source/manifest.js";
import { indexTree, type Parser } from "../syntax/tree.js";
import { exportsOf, type Exports } from "./exports.js";
import type { Link } from "./imports.js";
import { packageOf } from "./modules.js";

/** `unknown` where the trail ends at a module that cannot be read, such as a bundler's alias. */
export type Origin = Link | "own" | "unknown";

// Only for these is it worth reading every module behind an `export *`.
const DECISIVE = new Set([
  ..."pinInit tryPinInit asyncPinInit init tryInit".split(" "),
  ..."from borrow run defer parallel zeroed struct union array".split(" "),
]);

const parsed = new Map<string, { readonly text: string; readonly exports: Exports }>();

/** Follows an export back to one of our entries. Nothing if the module does not have it. */
export function originOf(
  ts: Parser,
  link: Link,
  importer: string,
  seen: Set<string> = new Set(),
): Origin | undefined {
  const { specifier, name } = link;
  if (packageOf(specifier)) return link;
  if (name === undefined || isBuiltin(specifier)) return "own";
  const fileName = ask("resolve", specifier, importer);
  if (fileName && !SCRIPT_FILE.test(fileName)) return "own";
  // One of our own files, by its path or in a package that was installed under another name.
  const owner = fileName && /[/\\]runtime[/\\]/.test(fileName) && manifestFor(fileName).name;
  if (owner && packageOf(owner)) return { specifier: owner, name };
  const exports = fileName && exportsIn(ts, fileName);
  if (!exports) return "unknown";
  if (seen.has(`${name} ${fileName}`)) return undefined;
  seen.add(`${name} ${fileName}`);

  const named = exports.named.get(name);
  if (named) return named === "own" ? named : originOf(ts, named, fileName, seen);
  // Our entries have no list of names to look in, so any other module that has the name wins.
  const origins = exports.stars
    .filter((star) => packageOf(star) || (DECISIVE.has(name) && !isBuiltin(star)))
    .map((star) => originOf(ts, { specifier: star, name }, fileName, seen));
  return (
    origins.find((origin) => origin === "own") ?? origins.find(isLink) ?? origins.find(Boolean)
  );
}

const isLink = (origin: Origin | undefined): boolean => typeof origin === "object";

function exportsIn(ts: Parser, fileName: string): Exports | undefined {
  const text = ask("read", fileName);
  if (text === undefined) return undefined;
  if (parsed.get(fileName)?.text !== text) {
    const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest);
    parsed.set(fileName, { text, exports: exportsOf(indexTree(ts, file)) });
  }
  return parsed.get(fileName)!.exports;
}
