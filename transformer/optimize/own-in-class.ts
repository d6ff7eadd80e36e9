// Inside a class, an expansion can keep what it owns in private fields instead of the guard's list.
// Nothing is allocated per resource, and each dispose call has a place of its own to be inlined at.
import type TS from "typescript";
import { code } from "../lower/code.js";
import type { Context, Shape } from "../lower/macro.js";
import { RUNTIME } from "../lower/names.js";
import { fieldsIn, ownedIn, type Owned, type Plan } from "../parse/plan.js";
import { closest } from "../syntax/tree.js";

/** What `plan` keeps in private fields, in written order. Nothing, if the pass does not apply. */
function ownedInClass({ module }: Context, plan: Plan): Owned[] {
  const { declared } = plan;
  const member = closest(module, plan.call, (node) => module.ts.isClassElement(node) && node);
  const owner: TS.Node | undefined = member && module.parentOf(member);
  if (declared?.kind !== "sync" || owner !== declared.root || module.expandedBefore) return [];
  const owned = plan.entries.flatMap(fieldsIn).flatMap(({ value }) => ownedIn(value));
  // These go on the guard's list, and the order between the two kinds would be lost.
  const usesGuard =
    plan.entries.some(({ kind }) => kind === "defer") || owned.some(({ dispose }) => dispose);
  return usesGuard ? [] : owned;
}

export function ownInClass(context: Context, plan: Plan, shape: Shape): Shape {
  const { names } = context;
  const positions = new Map(ownedInClass(context, plan).map((owned, index) => [owned, index]));
  if (positions.size === 0) return shape;
  const source = names("source");
  return {
    ...shape,
    ownedFields: positions.size,
    prologue: [...shape.prologue, `let ${source}`],
    own(owned) {
      const field = `${names("slot")}.${names(`#owned${positions.get(owned)}`)}`;
      const method = `${source}?.[Symbol.dispose]`;
      return code`${field} = ${names(RUNTIME)}.take((${source} = ${owned.source}), ${method})`;
    },
  };
}

/**
 * The private fields and the method that drops them, as `[depth, line]` pairs. Each field is
 * emptied first, so after an error the runtime can call the method again for the rest.
 */
export function ownedMembers({ names }: Context, count: number): [number, string][] {
  const owned = names("owned");
  const fields = Array.from({ length: count }, (_, index) => names(`#owned${index}`));
  const drop = (field: string): string =>
    `${owned} = this.${field}; this.${field} = void 0; ${owned}?.[Symbol.dispose]?.();`;
  return [
    ...fields.map((field): [number, string] => [1, `${field};`]),
    [1, `[${names(RUNTIME)}.dropOwned]() {`],
    [2, `let ${owned};`],
    ...fields.toReversed().map((field): [number, string] => [2, drop(field)]),
    [1, "}"],
  ];
}
