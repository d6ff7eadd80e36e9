import type TS from "typescript";
import { problem, type Problem } from "../diagnostics/problem.js";
import type { Module } from "../find/references.js";
import { MAX_NESTING } from "../settings/limits.js";
import { nestedPast } from "../parse/nesting.js";
import { MACROS, type Plan } from "../parse/plan.js";
import { defersEvaluation } from "../syntax/wrappers.js";

/** An `await` or `yield` that would suspend a run that cannot be suspended. */
export function checkSuspensions(module: Module, plans: readonly Plan[]): Problem[] {
  const byLiteral = new Map<TS.Node, Plan>(plans.map((plan) => [plan.literal, plan]));
  function planAround(node: TS.Node): Plan | undefined {
    for (let child = node, parent; (parent = module.parentOf(child)); child = parent) {
      if (byLiteral.has(parent)) return byLiteral.get(parent);
      if (defersEvaluation(module, parent, child)) break;
    }
    return undefined;
  }
  return module.suspensions.flatMap((node) => {
    const plan = planAround(node);
    if (!plan) return [];
    if (module.ts.isYieldExpression(node)) return problem("escape", "yield", node);
    return MACROS[plan.macro].async ? [] : problem("escape", "await", node, plan.macro);
  });
}

export function checkNesting(module: Module, plans: readonly Plan[]): Problem[] {
  const tooDeep = nestedPast(module, plans, MAX_NESTING);
  return tooDeep ? [problem("limit-exceeded", "nesting", tooDeep.call.expression)] : [];
}
