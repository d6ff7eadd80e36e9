import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { expandText } from "../pipeline/expand-text.js";
import type { Expansion, SourceMap } from "../pipeline/expansion.js";
import { settingsOf, type Options } from "../settings/options.js";

export type { Diagnostic, Expansion, Options, SourceMap };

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
