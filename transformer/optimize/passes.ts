// Code in the runtime sees every class of the program, so the engine cannot specialize it. Each
// pass moves one such operation into the user's file, where it sees one class. None changes
// behaviour.
import type { Context, Shape } from "../lower/macro.js";
import type { Plan } from "../parse/plan.js";
import { allocateAtSite } from "./allocate-at-site.js";
import { awaitAtSite } from "./await-at-site.js";
import { ownInClass } from "./own-in-class.js";
import { reuseFunction } from "./reuse-function.js";

export { fuseArray } from "./fuse-array.js";
export { guardInClass as optimizeClasses } from "./guard-in-class.js";

export function optimizeShape(context: Context, plan: Plan, plain: Shape): Shape {
  const passes = [allocateAtSite, ownInClass, reuseFunction, awaitAtSite];
  return passes.reduce((shape, pass) => pass(context, plan, shape), plain);
}
