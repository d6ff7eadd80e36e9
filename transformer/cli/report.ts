import { WriteStream } from "node:tty";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { formatDiagnostics } from "../diagnostics/format.js";

/** An error, with the text of the file that it points into. */
export interface Finding {
  readonly diagnostic: Diagnostic;
  readonly source: string;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Prints errors, and gives the exit code for them. */
export function reportErrors(findings: readonly Finding[], consequence = ""): 1 {
  // Node's own test knows NO_COLOR, FORCE_COLOR and TERM.
  const mayColour = process.stderr.isTTY || process.env.FORCE_COLOR !== undefined;
  const colour = mayColour && WriteStream.prototype.hasColors();
  for (const { diagnostic, source } of findings) {
    process.stderr.write(`${formatDiagnostics([diagnostic], source, colour)}\n\n`);
  }
  process.stderr.write(`Found ${counted(findings.length, "error")}.${consequence}\n`);
  return 1;
}
