import type TS from "typescript";
import { check } from "../check/check.js";
import { rangeOf, type Problem } from "../diagnostics/problem.js";
import { findReferences, type Module } from "../find/references.js";
import type { Settings } from "../settings/options.js";
import { parseMacroCalls } from "../parse/macro-calls.js";
import type { Plan } from "../parse/plan.js";
import { resolveScopes } from "../syntax/scopes.js";
import { indexTree, type Parser } from "../syntax/tree.js";

export interface Analysis {
  readonly module: Module;
  readonly plans: readonly Plan[];
  /** In source order. Plans are lowered only if there are none. */
  readonly problems: readonly Problem[];
}

/** Find, parse and check: everything before generation. */
export function analyze(ts: Parser, file: TS.SourceFile, settings: Settings): Analysis {
  const tree = indexTree(ts, file);
  const scopes = resolveScopes(tree);
  const module: Module = {
    ...tree,
    ...scopes,
    ...findReferences(tree, scopes, settings),
    settings,
  };
  const parsed = parseMacroCalls(module);
  const problems = check(module, parsed).toSorted(
    (first, second) => rangeOf(first, file).start - rangeOf(second, file).start,
  );
  return { module, plans: parsed.plans, problems };
}
