import type TS from "typescript";
import { classNamedBy } from "../find/classes.js";
import type { Edit } from "../lower/code.js";
import type { Context } from "../lower/macro.js";
import { RUNTIME } from "../lower/names.js";
import type { Plan } from "../parse/plan.js";

/** Gives each `PinData` class that the file builds its own copy of the base's bookkeeping. */
export function guardInClass({ module, names }: Context, plans: readonly Plan[]): Edit[] {
  // Such a class may have its copy already.
  if (module.expandedBefore) return [];
  const classes = new Set<TS.ClassLikeDeclaration>();
  for (const plan of plans) {
    const declared = classNamedBy(module, plan.type);
    if (declared?.kind === "sync" && declared.root) classes.add(declared.root);
  }
  const [runtime, field, guard] = [names(RUNTIME), names("#guard"), names("guard")];
  const code = [
    `${field};`,
    `get [${runtime}.guardKey]() { return this.${field}; }`,
    `set [${runtime}.guardKey](${guard}) { this.${field} = ${guard}; }`,
    `[Symbol.dispose]() { this.${field}.dropValue(this[${runtime}.pinnedDrop]); }`,
  ].flatMap((member) => [{ depth: 1 }, member]);
  return [...classes].map((node) => ({ kind: "add-members", node, code }));
}
