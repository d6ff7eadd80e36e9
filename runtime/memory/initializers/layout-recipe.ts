import { INIT_OK, type SlotType } from "../../core/protocol.js";
import { checkedRecipe } from "../../core/checked-recipe.js";
import type { ViewClass } from "../shape.js";
import type { Draft } from "../views/draft.js";

/**
 * An initializer for a layout, with the rollback of a macro, in which `fill` writes the value. `I`
 * is the type that the caller gives it.
 */
export function layoutRecipe<I>(
  type: ViewClass,
  movable: boolean,
  fill: (draft: Draft) => void,
): I {
  const build = (_: unknown, draft: unknown): unknown => {
    fill(draft as Draft);
    return INIT_OK;
  };
  return checkedRecipe(type as SlotType, build, movable) as I;
}
