import type TS from "typescript";
import { classNamedBy } from "../find/classes.js";
import type { Edit } from "../lower/code.js";
import type { Context } from "../lower/macro.js";
import { RUNTIME } from "../lower/names.js";
import { MACROS, type Plan } from "../parse/plan.js";
import { ownedInClass, ownedMembers } from "./own-in-class.js";
import { reuseOf } from "./reuse-function.js";

/** Gives each class that the file builds its own copy of the base's bookkeeping. */
export function guardInClass(context: Context, plans: readonly Plan[]): Edit[] {
  // Such a class may have its copy already.
  if (context.module.expandedBefore) return [];
  const plansByClass = new Map<TS.ClassLikeDeclaration, Plan[]>();
  for (const plan of plans) {
    const { kind, root } = classNamedBy(context.module, plan.type) ?? {};
    if ((kind !== "sync" && kind !== "async") || !root) continue;
    if (!plansByClass.has(root)) plansByClass.set(root, []);
    plansByClass.get(root)!.push(plan);
  }
  return [...plansByClass].map(([node, itsPlans]) => {
    const code = members(context, itsPlans).flatMap(([depth, line]) => [{ depth }, line]);
    return { kind: "add-members", node, code };
  });
}

function members(context: Context, plans: readonly Plan[]): [number, string][] {
  const { names } = context;
  const [runtime, field, guard] = [names(RUNTIME), names("#guard"), names("guard")];
  const owned = plans.reduce((most, plan) => Math.max(most, ownedInClass(context, plan).length), 0);
  const dropOwned = owned > 0 ? `, this[${runtime}.dropOwned]` : "";
  const key = MACROS[plans[0]!.macro].async ? "asyncDispose" : "dispose";
  const destructor = `this[${runtime}.pinnedDrop]`;
  return [
    ...plans
      .flatMap((plan) => reuseOf(context, plan) ?? [])
      .map((reuse): [number, string] => [1, `static ${reuse.field};`]),
    [1, `${field};`],
    [1, `[${runtime}.guardKey](${guard}) { return (this.${field} = ${guard} ?? this.${field}); }`],
    [1, `[Symbol.${key}]() { return this.${field}.dropValue(${destructor}${dropOwned}); }`],
    ...(owned > 0 ? ownedMembers(context, owned) : []),
  ];
}
