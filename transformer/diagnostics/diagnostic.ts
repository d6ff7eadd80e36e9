import type { DiagnosticName } from "./catalogue.js";

/** An error in a file. */
export interface Diagnostic {
  /** For example `missing-field`. */
  readonly name: DiagnosticName;
  /** The number that `tspc` prints. */
  readonly code: number;
  /** `[name]`, then the problem, the rule and the fix. */
  readonly message: string;
  readonly fileName: string;
  /** Where the range starts, in UTF-16 code units from 0. A byte-order mark does not count. */
  readonly start: number;
  /** Where the range ends, exclusive. */
  readonly end: number;
  /** The line of `start`, from 1. */
  readonly line: number;
  /** The column of `start`, from 1. */
  readonly column: number;
}
