// What expanded code imports. Libraries ship expanded code, so an export of this module, and each
// member of a guard that an expansion uses, keeps its meaning in every later release.
import type { AsyncGuard } from "./async/guard.js";
import { AsyncRecipe } from "./async/recipe.js";
import { KIND, type Slot } from "./core/protocol.js";
import { Recipe, checkedRecipe, refuseType, slotFor } from "./core/recipe.js";
import type { Build, Fill } from "./core/recipe.js";

export { zeroFill } from "./combinators/zeroed.js";
export { GUARD as guardKey, INIT_OK as __InitOk, pinnedDrop } from "./core/protocol.js";

/** The expansion of `pinInit` and `tryPinInit`. */
export function pinInit(type: Slot, fill: Fill): Slot {
  return checkedRecipe(type, fill, false);
}

/** The expansion of `init` and `tryInit`. */
export function init(type: Slot, fill: Fill): Slot {
  return checkedRecipe(type, fill, true);
}

/** `pinInit` for a class that the transformer saw extend `PinData`. `build` allocates the slot. */
export function pinInitKnown(type: Slot, build: Build): Slot {
  return new Recipe(type, build, false);
}

/** `init` for a class that the transformer saw extend `PinData`. `build` allocates the slot. */
export function initKnown(type: Slot, build: Build): Slot {
  return new Recipe(type, build, true);
}

/** The expansion of `asyncPinInit`. */
export function asyncPinInit(
  type: Slot,
  fill: (slot: Slot, guard: AsyncGuard) => Promise<unknown>,
): Slot {
  if (type?.[KIND] !== "async") refuseType(type, "AsyncPinData to be built by asyncPinInit");
  return new AsyncRecipe((guard) => fill(slotFor(type, guard), guard));
}
