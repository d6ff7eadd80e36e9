import { asyncLayoutRecipe } from "../../async/layout-recipe.js";
import { expectInitializer, type Callback } from "../../core/checks.js";
import { FUSED, RUN, type Slot } from "../../core/protocol.js";
import { elementAt, type ArrayShape, type LayoutType } from "../shape.js";
import type { Draft } from "../views/draft.js";
import { MemberPlace } from "../views/members.js";
import { runFusedLoop } from "./fused-loop.js";
import { layoutRecipe } from "./layout-recipe.js";

/** What `initArrayFromFn` and `pinInitArrayFromFn` give for `array(T, n)`. */
export function fillArray(type: LayoutType, element: Callback, movable: boolean): unknown {
  const fused = (element as Slot)[FUSED];
  return layoutRecipe(type, movable, (draft) => {
    const shape = draft.shape as ArrayShape;
    draft.checked = false;
    if (fused && runFusedLoop(draft, fused)) return;
    for (let index = 0; index < shape.length; index++) {
      const place = new MemberPlace(draft, elementAt(shape, index));
      place.adopt(expectInitializer(element(index))[RUN](place));
    }
  });
}

/** What `asyncPinInitArrayFromFn` gives for `array(T, n)`. */
export function fillArrayAsync(type: LayoutType, element: Callback): unknown {
  return asyncLayoutRecipe<Draft>(type, async (draft, run) => {
    const shape = draft.shape as ArrayShape;
    draft.checked = false;
    for (let index = 0; index < shape.length; index++) {
      const initializer = expectInitializer(await element(index, run.signal));
      const place = new MemberPlace(draft, elementAt(shape, index));
      place.adopt((await run.nest(initializer, place)).value);
      run.throwIfAborted();
    }
  });
}
