// What expanded code imports. Libraries ship expanded code, so an export of this module, and each
// member of a guard that an expansion uses, keeps its meaning in every later release.
import type { AsyncGuard } from "./async/guard.js";
import { AsyncRecipe, type AsyncBuild } from "./async/recipe.js";
import { resolveSource } from "./core/guard.js";
import { KIND, RUN, type Slot } from "./core/protocol.js";
import { Recipe, checkedRecipe, refuseType, slotFor } from "./core/recipe.js";
import type { Build, Fill } from "./core/recipe.js";

export { elements } from "./combinators/elements.js";
export { zeroFill } from "./combinators/zeroed.js";
export { DROP_OWNED as dropOwned, GUARD as guardKey } from "./core/protocol.js";
export { INIT_OK as __InitOk, pinnedDrop } from "./core/protocol.js";

/** The expansion of `pinInit` and `tryPinInit`. */
export function pinInit(type: Slot, fill: Fill): Slot {
  return checkedRecipe(type, fill, false);
}

/** The expansion of `init` and `tryInit`. */
export function init(type: Slot, fill: Fill): Slot {
  return checkedRecipe(type, fill, true);
}

/** `pinInit` for a class that the transformer saw extend `PinData`. `build` allocates the slot. */
export function pinInitKnown(type: Slot, build: Build, a?: Slot, b?: Slot, c?: Slot): Slot {
  return new Recipe(type, build, false, a, b, c);
}

/** `init` for a class that the transformer saw extend `PinData`. `build` allocates the slot. */
export function initKnown(type: Slot, build: Build, a?: Slot, b?: Slot, c?: Slot): Slot {
  return new Recipe(type, build, true, a, b, c);
}

/** The value of `from(source)`, for a class that owns it itself. `method` is its dispose method. */
export function take(source: Slot, method: Slot): Slot {
  // A Result is disposable too, but has to be run. Its dispose method carries this mark.
  return typeof method === "function" && method[RUN] === undefined ? source : resolveSource(source);
}

/** The expansion of `asyncPinInit`. */
export function asyncPinInit(
  type: Slot,
  fill: (slot: Slot, guard: AsyncGuard) => Promise<unknown>,
): Slot {
  if (type?.[KIND] !== "async") refuseType(type, "AsyncPinData to be built by asyncPinInit");
  return new AsyncRecipe(type, (_, guard) => fill(slotFor(type, guard), guard));
}

/** `asyncPinInit` for a class that the transformer saw extend `AsyncPinData`. */
export function asyncPinInitKnown(type: Slot, build: AsyncBuild): Slot {
  return new AsyncRecipe(type, build);
}
