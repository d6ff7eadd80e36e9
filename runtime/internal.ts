// What expanded code imports. Libraries ship expanded code, so an export of this module, and each
// member of a guard that an expansion uses, keeps its meaning in every later release.
import type { AsyncGuard } from "./async/guard.js";
import { AsyncRecipe, refusePlace } from "./async/recipe.js";
import { disposeThis, take, type Guard } from "./core/guard.js";
import type { SlotType } from "./core/protocol.js";
import { checkedRecipe } from "./core/checked-recipe.js";
import { Recipe, type Blueprint, type Build, type Fill } from "./core/recipe.js";

export { asyncClassRecipe as asyncRecipe } from "./async/recipe.js";
export { elements } from "./combinators/elements.js";
export { plainStruct } from "./combinators/plain-struct.js";
export { zeroFill } from "./combinators/zeroed.js";
export { GUARD as guardKey, INIT_OK as __InitOk, pinnedDrop } from "./core/protocol.js";
export * from "./formats/format-1.js";

/** The expansion of `pinInit` and `tryPinInit`. `fields` are the keys that `fill` writes. */
export function pinRecipe<T>(type: SlotType<T>, fields: readonly string[], fill: Fill<T>): unknown {
  return checkedRecipe(type, fill, false, fields);
}

/** The expansion of `init` and `tryInit`. */
export function initRecipe<T>(
  type: SlotType<T>,
  fields: readonly string[],
  fill: Fill<T>,
): unknown {
  return checkedRecipe(type, fill, true, fields);
}

/** Either of those, for a class that the transformer saw extend `PinData`. `build` gets the inputs. */
export function fromBlueprint<T>(
  blueprint: Blueprint<T>,
  a?: unknown,
  b?: unknown,
  c?: unknown,
): unknown {
  return new Recipe(blueprint, a, b, c);
}

/** `fromBlueprint` for `asyncPinInit`. */
export function fromAsyncBlueprint<T>(
  { type, build }: { readonly type: SlotType<T>; readonly build: Build<T, AsyncGuard> },
  a?: unknown,
  b?: unknown,
  c?: unknown,
): unknown {
  return new AsyncRecipe((guard, place) =>
    place ? refusePlace() : (build(type, guard, a, b, c) as Promise<unknown>),
  );
}

/** `guard.from(source)`, for an expansion that has looked up the source's dispose method. */
export function own(guard: Guard, source: unknown, method: unknown): unknown {
  return guard.arm(take(source, method), disposeThis);
}
