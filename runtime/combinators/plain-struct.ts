import { Initializer } from "../core/initializer.js";
import {
  FRESH_PLACE,
  KIND,
  RUN,
  type Place,
  type SlotGuard,
  type SlotType,
} from "../core/protocol.js";
import { checkedRecipe } from "../core/checked-recipe.js";
import { expectInitOk } from "../core/recipe.js";

/** All that such an initializer needs of a guard. */
export type PlainGuard = Pick<SlotGuard, "finish" | "unwind"> & { readonly slot: unknown };

export interface PlainPlace extends Place {
  /** A cheaper `open`, for an initializer that will arm nothing. */
  openPlain?(type: SlotType, movable: boolean): PlainGuard;
}

/**
 * The initializer of a struct whose fields are all plain, and which does not name `self`. Nothing
 * can keep its slot, so an array may pass it the same one for every element.
 */
export class PlainStruct extends Initializer {
  declare readonly type: SlotType;
  declare readonly movable: boolean;
  declare readonly fill: (slot: unknown, ...inputs: unknown[]) => unknown;
  declare readonly a: unknown;
  declare readonly b: unknown;
  declare readonly c: unknown;

  constructor(
    type: SlotType,
    movable: boolean,
    fill: PlainStruct["fill"],
    a: unknown,
    b: unknown,
    c: unknown,
  ) {
    super();
    this.type = type;
    this.movable = movable;
    this.fill = fill;
    this.a = a;
    this.b = b;
    this.c = c;
  }

  [RUN](place: PlainPlace = this.type[FRESH_PLACE]!): unknown {
    const { type, movable, fill, a, b, c } = this;
    const guard = place.openPlain ? place.openPlain(type, movable) : place.open(type, movable);
    try {
      expectInitOk(fill(guard.slot, a, b, c));
      return guard.finish();
    } catch (error) {
      return guard.unwind({ error });
    }
  }
}

/**
 * The expansion of such a macro call. It has `fields` where `type` may not be a struct after all, or
 * inputs for a `fill` that is kept between calls.
 */
export function plainStruct(
  type: SlotType,
  movable: boolean,
  fill: PlainStruct["fill"],
  fields?: readonly string[],
  a?: unknown,
  b?: unknown,
  c?: unknown,
): unknown {
  const isOther = fields !== undefined && type?.[KIND] !== "layout";
  return isOther
    ? checkedRecipe(type, fill, movable, fields)
    : new PlainStruct(type, movable, fill, a, b, c);
}
