import type TS from "typescript";
import type { Analysis } from "../pipeline/analyze.js";
import type { Compiler } from "../syntax/tree.js";
import { destructors } from "./destructors.js";
import { discarded } from "./discarded.js";
import { earlyReads } from "./early-reads.js";
import { reassignedVariables } from "./reassigned.js";
import { isSilenced } from "./silenced.js";
import { nodesIn, type Typed } from "./typed.js";
import { unknownProperties } from "./unknown-properties.js";
import { unownedFields } from "./unowned-fields.js";
import { unownedInAssemble } from "./unowned-in-assemble.js";
import type { Warning } from "./warning.js";

/** The warnings of one file of `program`, in source order. */
export function findWarnings({ module, plans }: Analysis, program: TS.Program): Warning[] {
  // A program's files come from the whole compiler.
  const ts = module.ts as Compiler;
  const typed: Typed = { ...module, ts, plans, program, checker: program.getTypeChecker() };
  const calls = nodesIn(typed, typed.file).filter(typed.ts.isCallExpression);
  const all = [
    ...discarded(typed, calls),
    ...unownedFields(typed),
    ...unownedInAssemble(typed, calls),
    ...destructors(typed),
    ...earlyReads(typed),
    ...reassignedVariables(typed),
    ...unknownProperties(typed),
  ];
  // One for each place: a result that is thrown away inside `assemble` is also unowned.
  const byStart = new Map(all.toReversed().map((each) => [each.at.getStart(), each]));
  return [...byStart]
    .toSorted(([first], [second]) => first - second)
    .map(([, each]) => each)
    .filter((each) => !isSilenced(typed, each));
}
