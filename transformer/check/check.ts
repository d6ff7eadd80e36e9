import type { Problem } from "../diagnostics/problem.js";
import type { Module } from "../find/references.js";
import type { Parsed } from "../parse/macro-calls.js";
import { checkNesting, checkSuspensions } from "./control-flow.js";
import { checkDisposal } from "./disposal.js";
import { checkFields } from "./fields.js";
import { checkPlacement } from "./placement.js";
import { checkSelf } from "./self.js";

/** Every error of the file, in no particular order. */
export function check(module: Module, { plans, findings }: Parsed): Problem[] {
  return [
    ...findings.problems,
    ...plans.flatMap((plan) => checkFields(module, plan)),
    ...checkSelf(module, plans),
    ...checkSuspensions(module, plans),
    ...checkNesting(module, plans),
    ...checkPlacement(module, findings),
    ...checkDisposal(module),
  ];
}
