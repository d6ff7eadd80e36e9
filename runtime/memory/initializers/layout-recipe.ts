import { INIT_OK, type Slot } from "../../core/protocol.js";
import { checkedRecipe } from "../../core/recipe.js";
import type { LayoutType } from "../shape.js";
import type { Draft } from "../views/draft.js";

/** An initializer for a layout, with the rollback of a macro, in which `fill` writes the value. */
export function layoutRecipe(
  type: LayoutType,
  movable: boolean,
  fill: (draft: Draft) => void,
): Slot {
  return checkedRecipe(
    type,
    (_, draft) => {
      fill(draft as Draft);
      return INIT_OK;
    },
    movable,
  );
}
