import { code } from "../lower/code.js";
import type { Context, Shape } from "../lower/macro.js";
import { MACROS, type Plan } from "../parse/plan.js";

/** Awaits a field's own promise, instead of a second one that the guard chains onto it. */
export function awaitAtSite({ names }: Context, plan: Plan, shape: Shape): Shape {
  if (!MACROS[plan.macro].async) return shape;
  const guard = names("guard");
  return {
    ...shape,
    own: (owned) =>
      owned.dispose
        ? shape.own(owned)
        : code`(${guard}.settle(await ${guard}.start(${owned.source})) ?? await ${guard}.nested).value`,
  };
}
