import type TS from "typescript";
import type { Edit, Piece } from "../lower/code.js";
import type { Context, Shape } from "../lower/macro.js";
import { RUNTIME } from "../lower/names.js";
import type { Plan } from "../parse/plan.js";
import { ownedMembers } from "./own-in-class.js";

/** Gives each class that the file builds its own copy of the base's bookkeeping. */
export function guardInClass(context: Context, shapes: ReadonlyMap<Plan, Shape>): Edit[] {
  // Such a class may have its copy already.
  if (context.module.expandedBefore) return [];
  const classes = new Map<TS.ClassLikeDeclaration, { async: boolean; sites: Shape[] }>();
  for (const [{ declared }, shape] of shapes) {
    const { kind, root } = declared ?? {};
    if ((kind !== "sync" && kind !== "async") || !root) continue;
    if (!classes.has(root)) classes.set(root, { async: kind === "async", sites: [] });
    classes.get(root)!.sites.push(shape);
  }
  return [...classes].map(([node, { async, sites }]) => {
    const code: Piece[] = [];
    for (const [depth, line] of members(context, async, sites)) code.push({ depth }, line);
    return { kind: "add-members", node, code };
  });
}

function members(context: Context, async: boolean, sites: readonly Shape[]): [number, string][] {
  const { names } = context;
  const [runtime, field, guard] = [names(RUNTIME), names("#guard"), names("guard")];
  const owned = sites.reduce((most, { ownedFields = 0 }) => Math.max(most, ownedFields), 0);
  const dropOwned = owned > 0 ? `, this[${runtime}.dropOwned]` : "";
  const key = async ? "asyncDispose" : "dispose";
  const destructor = `this[${runtime}.pinnedDrop]`;
  return [
    ...sites
      .filter(({ staticField }) => staticField)
      .map(({ staticField }): [number, string] => [1, `static ${staticField};`]),
    [1, `${field};`],
    [1, `[${runtime}.guardKey](${guard}) { return (this.${field} = ${guard} ?? this.${field}); }`],
    [1, `[Symbol.${key}]() { return this.${field}.dropValue(${destructor}${dropOwned}); }`],
    ...(owned > 0 ? ownedMembers(context, owned) : []),
  ];
}
