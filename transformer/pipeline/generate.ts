import type { Module } from "../find/references.js";
import type { Edit, Lowered } from "../lower/code.js";
import { headerFor } from "../lower/header.js";
import { lowerMacro, plainShape, type Context } from "../lower/macro.js";
import { RUNTIME, freshNames } from "../lower/names.js";
import { optimizeMacros } from "../optimize/optimize.js";
import { writeOutViews } from "../optimize/write-out-views.js";
import { nestedPast } from "../parse/nesting.js";
import type { Plan } from "../parse/plan.js";

/** An optimized call is a deeper tree, and a compiler's printer has little stack to spare. */
const MAX_OPTIMIZED_NESTING = 20;

export function lower(module: Module, plans: readonly Plan[], optimize: boolean): Lowered {
  const context: Context = { module, names: freshNames(module) };
  const plainly = (plan: Plan): Edit => {
    const code = lowerMacro(context, plan, plainShape(context, plan));
    return { kind: "replace", node: plan.call, code };
  };
  return {
    header: headerFor(module, context.names(RUNTIME)),
    edits:
      optimize && !nestedPast(module, plans, MAX_OPTIMIZED_NESTING)
        ? [...optimizeMacros(context, plans), ...writeOutViews(context)]
        : plans.map(plainly),
  };
}
