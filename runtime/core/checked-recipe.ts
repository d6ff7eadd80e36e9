import { refuse, refuseAsync } from "./checks.js";
import { describe } from "./errors.js";
import { Initializer } from "./initializer.js";
import { FRESH_PLACE, KIND, RUN, type Place, type SlotGuard, type SlotType } from "./protocol.js";
import { Recipe, type Blueprint, type Build, type Fill } from "./recipe.js";
import { slotFor } from "./slot-class.js";

export function refuseType(type: unknown, base: string): never {
  return refuse(`Cannot initialize ${describe(type)}: it must extend ${base}.`);
}

/** Not a `Recipe` to a home, because it always has a place. */
class LayoutRecipe<T> extends Initializer<T> {
  declare readonly blueprint: Blueprint<T>;

  constructor(blueprint: Blueprint<T>) {
    super();
    this.blueprint = blueprint;
  }

  [RUN](place: Place | undefined = this.blueprint.type[FRESH_PLACE]): T {
    return Recipe.prototype[RUN].call(this, place) as T;
  }
}

/** A recipe for a type about which the transformer knew nothing. */
export function checkedRecipe<T, S = T, G = SlotGuard>(
  type: SlotType<T>,
  fill: Fill<S, G>,
  movable: boolean,
  fields?: readonly string[],
): Initializer<T> {
  const kind = type?.[KIND];
  if (kind === "layout") {
    const build: Build<T> = (_, guard) => fill(guard.slot as S, guard as G);
    return new LayoutRecipe({ type, movable, fields, build });
  }
  if (kind === "async") refuseAsync(describe(type));
  if (kind !== "sync") refuseType(type, "PinData");
  const build: Build<T> = (_, guard) => fill(slotFor(type, guard) as unknown as S, guard as G);
  return new Recipe({ type, movable, fields, build });
}
