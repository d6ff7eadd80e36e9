// What every host that hands us text does with a file.
import { existsSync, readFileSync } from "node:fs";
import { formatDiagnostics } from "../diagnostics/format.js";
import { expandText } from "../pipeline/expand-text.js";
import type { SourceMap } from "./expand.js";
import type { Settings } from "../settings/options.js";

export interface Transformed {
  readonly code: string;
  readonly map: SourceMap;
}

export const SCRIPT_FILE: RegExp = /\.[cm]?[jt]sx?$/;

/** Packages are published expanded, and their users could not correct an error in them. */
export const DEPENDENCY: RegExp = /(?:^|[/\\])node_modules[/\\]/;

/** An error in the user's code. It has no stack trace, since our frames would bury the message. */
export function sourceError(message: string): Error {
  return Object.assign(new Error(message), { stack: `Error: ${message}` });
}

/** The expansion, or nothing if the file stays as it is. Throws the file's errors. */
export function transform(
  source: string,
  fileName: string,
  settings: Settings,
): Transformed | undefined {
  if (DEPENDENCY.test(fileName)) return undefined;
  const { code, map, diagnostics } = expandText(source, fileName, settings);
  if (diagnostics.length === 0) return map ? { code, map } : undefined;
  throw sourceError(errorsOnDisk(fileName, settings) || formatDiagnostics(diagnostics, source));
}

/** An earlier step may have compiled the file, and moved its errors off the user's own lines. */
function errorsOnDisk(fileName: string, settings: Settings): string {
  if (!existsSync(fileName)) return "";
  const source = readFileSync(fileName, "utf8");
  return formatDiagnostics(expandText(source, fileName, settings).diagnostics, source);
}
