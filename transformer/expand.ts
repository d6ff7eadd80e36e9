import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { expandText } from "./expand-text.js";
import { settingsOf, type Options } from "./options.js";

export type { Diagnostic, Options };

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

/**
 * Expands the macros of one file. Types are left in place. The extension of `fileName` says how to
 * parse the code: in a `.vue` or `.svelte` file, the script blocks are expanded.
 *
 * @example
 * const { code, map, diagnostics } = expand(source, "src/server.ts");
 */
export function expand(code: string, fileName: string, options?: Options): Expansion {
  if (typeof code !== "string" || typeof fileName !== "string") {
    throw new TypeError("pin-init: call expand(code, fileName) with two strings.");
  }
  return expandText(code, fileName, settingsOf(options));
}
