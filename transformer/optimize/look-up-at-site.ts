import { code } from "../lower/code.js";
import type { Context, Shape } from "../lower/macro.js";
import { fieldsIn, ownedIn, type Plan } from "../parse/plan.js";

/** Looks up each dispose method in the expansion, where the source is always of one class. */
export function lookUpAtSite({ names }: Context, plan: Plan, shape: Shape): Shape {
  const owned = plan.entries.flatMap(fieldsIn).flatMap(({ value }) => ownedIn(value));
  if (owned.every(({ dispose }) => dispose)) return shape;
  const [guard, source] = [names("guard"), names("source")];
  return {
    ...shape,
    prologue: [...shape.prologue, `let ${source}`],
    own: (value) =>
      value.dispose
        ? shape.own(value)
        : code`${guard}.fromWithMethod((${source} = ${value.source}), ${source}?.[Symbol.dispose])`,
  };
}
