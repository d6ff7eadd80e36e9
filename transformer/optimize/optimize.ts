// A pass applies only where its result is provably that of the plain expansion.
import type TS from "typescript";
import type { Edit, Piece } from "../lower/code.js";
import { lowerMacro, plainShape, type Context, type Shape } from "../lower/macro.js";
import { MACROS, type Plan } from "../parse/plan.js";
import { fuseArray } from "./fuse-array.js";
import { reuseOf, type Reuse } from "./reuse-blueprint.js";
import { canSpecialize, canTakeMembers, guardMembers, specializeCall } from "./specialize-class.js";

const LABEL = "// Added by pin-init, for speed only.";

export function optimizeMacros(context: Context, plans: readonly Plan[]): Edit[] {
  const { module } = context;
  const members = new Map<TS.ClassLikeDeclaration, Set<string>>();

  function addMembers(node: TS.ClassLikeDeclaration, lines: readonly string[]): boolean {
    if (!members.has(node) && canTakeMembers(module, node)) members.set(node, new Set([LABEL]));
    for (const line of lines) members.get(node)?.add(line);
    return members.has(node);
  }

  function claimReuse(plan: Plan): Reuse | undefined {
    const reuse = reuseOf(context, plan);
    return reuse && addMembers(reuse.owner, [`static ${reuse.field};`]) ? reuse : undefined;
  }

  function shapeOf(plan: Plan): Shape {
    if (!canSpecialize(context, plan)) return plainShape(context, plan);
    addMembers(plan.declared!.root!, guardMembers(context, MACROS[plan.macro].async));
    return specializeCall(context, plan, claimReuse(plan));
  }

  const edits = plans.map(
    (plan): Edit =>
      fuseArray(context, plan, claimReuse) ?? {
        kind: "replace",
        node: plan.call,
        code: lowerMacro(context, plan, shapeOf(plan)),
      },
  );
  for (const [node, lines] of members) {
    const code = [...lines].flatMap((line): Piece[] => [{ depth: 1 }, line]);
    edits.push({ kind: "add-members", node, code });
  }
  return edits;
}
