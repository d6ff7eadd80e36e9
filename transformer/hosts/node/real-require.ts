// CommonJS that comes from a hook may get a stand-in for `require`, with no `cache`, no hooks for
// `require` and no ES modules.
import { loadParser } from "../../source/parser.js";
import type { Output } from "../compile/job.js";

// A function of the file's own that is named `require` has no `resolve`.
const SWAP =
  'if (require.resolve && !require.cache) require = require("node:module").createRequire(__filename);';

/** Swaps it on a line of its own, so that no column moves. */
export function withRealRequire({ code, map }: Output): Output {
  const line = isStrict(code) ? `"use strict"; ${SWAP}` : SWAP;
  const { mappings } = map as { mappings: string };
  return {
    code: `${line}\n${code.replace(/^#!/, "//")}`,
    map: { ...map, mappings: `;${mappings}` },
  };
}

/** Whether `code` has been through us already. */
export const hasRealRequire = (code: string): boolean => code.slice(0, 200).includes(SWAP);

function isStrict(code: string): boolean {
  const { createScanner, LanguageVariant, ScriptTarget, SyntaxKind } = loadParser();
  const scanner = createScanner(ScriptTarget.Latest, true, LanguageVariant.Standard, code);
  for (let kind = scanner.scan(); ; kind = scanner.scan()) {
    if (kind === SyntaxKind.SemicolonToken) continue;
    if (kind !== SyntaxKind.StringLiteral) return false;
    if (scanner.getTokenText().slice(1, -1) === "use strict") return true;
  }
}
