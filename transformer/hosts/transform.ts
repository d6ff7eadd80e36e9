// What every host that hands us text does with a file.
import path from "node:path";
import { formatDiagnostics } from "../diagnostics/format.js";
import { mayUsePinInit } from "../find/modules.js";
import { expandText } from "../pipeline/expand-text.js";
import type { SourceMap } from "../pipeline/expansion.js";
import type { Settings } from "../settings/options.js";
import { isDependency } from "../source/file-names.js";
import { ask, recording } from "../source/inputs.js";
import { sourceError } from "../source/source-error.js";
import { cached } from "./cache/cached.js";

export interface Transformed {
  readonly code: string;
  readonly map: SourceMap;
}

/**
 * The expansion, or nothing if the file stays as it is. Throws the file's errors. `watch` hears of
 * each other file that has a say, such as a barrel.
 */
export function transform(
  source: string,
  fileName: string,
  settings: Settings,
  watch?: (fileName: string) => void,
): Transformed | undefined {
  if (!mayUsePinInit(source, settings) || isDependency(fileName)) return undefined;
  const options = ["expand", fileName, settings];
  const work = { fileName: path.resolve(settings.root, fileName), source, options };
  return recording(
    () => cached(work, () => expandOrThrow(source, fileName, settings)),
    ({ question: [kind, name], answer }) => {
      if (kind === "read" && answer !== undefined) watch?.(name);
    },
  ).value;
}

/** `transform` without the cache, for work that is cached as a whole. */
export function expandOrThrow(
  source: string,
  fileName: string,
  settings: Settings,
): Transformed | undefined {
  const { code, map, diagnostics } = expandText(source, fileName, settings);
  if (diagnostics.length === 0) return map ? { code, map } : undefined;
  throw sourceError(errorsOnDisk(fileName, settings) || formatDiagnostics(diagnostics, source));
}

/** An earlier step may have compiled the file, and moved its errors off the user's own lines. */
export function errorsOnDisk(fileName: string, settings: Settings): string {
  const source = ask("read", fileName) ?? "";
  return formatDiagnostics(expandText(source, fileName, settings).diagnostics, source);
}
