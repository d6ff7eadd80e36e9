import { WriteStream } from "node:tty";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { formatDiagnostics } from "../diagnostics/format.js";

/** An error or a warning, with the text of the file that it points into. */
export interface Finding {
  readonly diagnostic: Omit<Diagnostic, "name"> & { readonly name: string };
  readonly source: string;
  /** Default: `error`. */
  readonly severity?: "error" | "warning";
}

const [YELLOW, PLAIN] = ["\u001B[33m", "\u001B[39m"];

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function print(findings: readonly Finding[]): void {
  // Node's own test knows NO_COLOR, FORCE_COLOR and TERM.
  const mayColour = process.stderr.isTTY || process.env.FORCE_COLOR !== undefined;
  const colour = mayColour && WriteStream.prototype.hasColors();
  for (const { diagnostic, source, severity } of findings) {
    const lines = formatDiagnostics([diagnostic as Diagnostic], source, colour).split("\n");
    if (severity === "warning") {
      const { fileName, line, column, code, message } = diagnostic;
      const label = colour ? `${YELLOW}warning${PLAIN}` : "warning";
      lines[0] = `${fileName}:${line}:${column} - ${label} ${code}: ${message}`;
    }
    process.stderr.write(`${lines.join("\n")}\n\n`);
  }
}

/** Prints errors, and gives the exit code for them. */
export function reportErrors(findings: readonly Finding[], consequence = ""): 1 {
  print(findings);
  process.stderr.write(`Found ${counted(findings.length, "error")}.${consequence}\n`);
  return 1;
}

/** Prints errors and warnings, and gives the exit code. Only if `strict` does a warning fail. */
export function reportFindings(findings: readonly Finding[], strict: boolean): 0 | 1 {
  const warnings = findings.filter(({ severity }) => severity === "warning").length;
  if (warnings === 0) return reportErrors(findings);
  const errors = findings.length - warnings;
  print(findings);
  const ofErrors = errors > 0 ? `${counted(errors, "error")} and ` : "";
  process.stderr.write(`Found ${ofErrors}${counted(warnings, "warning")}.\n`);
  return errors > 0 || strict ? 1 : 0;
}
