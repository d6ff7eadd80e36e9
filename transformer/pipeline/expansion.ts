import type { Diagnostic } from "../diagnostics/diagnostic.js";

/** A source map, version 3. */
export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** What `expand` returns. */
export interface Expansion {
  /** The expanded code. It is the input itself if that has no macro, or has an error. */
  readonly code: string;
  /** `null` if the code is unchanged. */
  readonly map: SourceMap | null;
  /** Every error of the file, in source order. */
  readonly diagnostics: readonly Diagnostic[];
}
