import type { Module } from "../find/references.js";
import { fuseArray, optimizeShape, optimizeClasses } from "../optimize/passes.js";
import type { Plan } from "../parse/plan.js";
import type { Edit, Lowered } from "../lower/code.js";
import { headerFor } from "../lower/header.js";
import { lowerMacro, plainShape, type Context, type Shape } from "../lower/macro.js";
import { RUNTIME, freshNames } from "../lower/names.js";

export function lower(module: Module, plans: readonly Plan[], optimize: boolean): Lowered {
  const context: Context = { module, names: freshNames(module) };
  // The optimizations write `Symbol.dispose`.
  const optimized = optimize && !module.declares("Symbol");
  const shapes = new Map<Plan, Shape>();
  const macros = plans.map((plan): Edit => {
    const fused = optimize && fuseArray(context, plan);
    if (fused) return fused;
    const plain = plainShape(context, plan);
    const shape = optimized ? optimizeShape(context, plan, plain) : plain;
    shapes.set(plan, shape);
    return { kind: "replace", node: plan.call, code: lowerMacro(context, plan, shape) };
  });
  return {
    header: headerFor(module, context.names(RUNTIME)),
    edits: optimized ? [...macros, ...optimizeClasses(context, shapes)] : macros,
  };
}
