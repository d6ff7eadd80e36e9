import { KIND, type SlotGuard, type SlotType } from "../core/protocol.js";
import type { Fill } from "../core/recipe.js";

/** The guard of an object that `update` builds aside. */
export interface AsideGuard extends SlotGuard {
  /** What was assigned to properties that existed already, and to accessors. */
  readonly assigned: Map<string, unknown>;
}

/** For a body that does not say which fields it writes: they are the ones that it is seen to. */
export function observeFields<G extends SlotGuard>(
  type: SlotType,
  fill: Fill<object, G>,
): Fill<object, G> {
  if (type?.[KIND] !== "sync") return fill;
  return (slot, guard) => {
    const before = Object.keys(slot);
    const returned = fill(slot, guard);
    const added = Object.keys(slot).filter((key) => !before.includes(key));
    const { assigned } = guard as Partial<AsideGuard>;
    guard.fields = assigned ? [...new Set([...assigned.keys(), ...added])] : added;
    return returned;
  };
}
