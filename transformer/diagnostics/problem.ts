import type TS from "typescript";
import { CATALOGUE, type DiagnosticName, type Entry } from "./catalogue.js";

/** An error, before it has a line and a column. */
export interface Problem {
  readonly name: DiagnosticName;
  readonly code: number;
  readonly message: string;
  readonly at: TS.Node | Range;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

export function problem<Name extends DiagnosticName>(
  name: Name,
  which: keyof (typeof CATALOGUE)[Name]["cases"] & string,
  at: TS.Node | Range,
  subject = "",
): Problem {
  const { code, rule, cases }: Entry = CATALOGUE[name];
  const { problem: what, fix } = cases[which]!;
  const message = `[${name}] ${what} ${rule} ${fix}`.replaceAll("{subject}", () => subject);
  return { name, code, message, at };
}

export function rangeOf({ at }: Problem, file: TS.SourceFile): Range {
  if ("start" in at) return at;
  // A node that another transformer made has no position.
  return at.pos < 0 ? { start: 0, end: 0 } : { start: at.getStart(file), end: at.end };
}

export function quoted(name: string): string {
  return JSON.stringify(name);
}
