// Code in the runtime sees every class of the program, so the engine cannot specialize it. Each
// pass moves one such operation into the user's file, where it sees one class. None changes
// behaviour, and each works without the others.
import type { Context, Shape } from "../lower/macro.js";
import { MACROS, type Plan } from "../parse/plan.js";
import { allocateAtSite } from "./allocate-at-site.js";
import { lookUpAtSite } from "./look-up-at-site.js";

export { guardInClass as optimizeClasses } from "./guard-in-class.js";

export function optimizeShape(context: Context, plan: Plan, plain: Shape): Shape {
  // Promises cost more than anything these passes save.
  if (MACROS[plan.macro].async) return plain;
  return lookUpAtSite(context, plan, allocateAtSite(context, plan, plain));
}
