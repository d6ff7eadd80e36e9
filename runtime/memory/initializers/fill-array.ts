import { expectInitializer, type Callback } from "../../core/checks.js";
import { RUN } from "../../core/protocol.js";
import { elementAt, type ArrayShape, type LayoutType } from "../shape.js";
import { MemberPlace } from "../views/members.js";
import { layoutRecipe } from "./layout-recipe.js";

/** What the array functions give for `array(T, n)`. */
export function fillArray(type: LayoutType, element: Callback, movable: boolean): unknown {
  return layoutRecipe(type, movable, (draft) => {
    const shape = draft.shape as ArrayShape;
    draft.checked = false;
    for (let index = 0; index < shape.length; index++) {
      const place = new MemberPlace(draft, elementAt(shape, index));
      place.adopt(expectInitializer(element(index))[RUN](place));
    }
  });
}
