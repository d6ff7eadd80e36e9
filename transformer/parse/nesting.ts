import type TS from "typescript";
import type { Tree } from "../syntax/tree.js";
import type { Plan } from "./plan.js";

/** The first macro call that has `depth` others around it. */
export function nestedPast(tree: Tree, plans: readonly Plan[], depth: number): Plan | undefined {
  if (plans.length <= depth) return undefined;
  const calls = new Set<TS.Node>(plans.map(({ call }) => call));
  return plans.find(({ call }) => {
    let around = 0;
    for (let node: TS.Node = call; (node = tree.parentOf(node));) if (calls.has(node)) around++;
    return around === depth;
  });
}
