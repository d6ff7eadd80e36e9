import { asyncLayoutRecipe } from "../../async/layout-recipe.js";
import type { Fused } from "../../combinators/elements.js";
import { PlainStruct } from "../../combinators/plain-struct.js";
import { expectInitializer, type Callback } from "../../core/checks.js";
import { FUSED, RUN } from "../../core/protocol.js";
import { elementAt, type ArrayShape, type ViewClass } from "../shape.js";
import type { Draft } from "../views/draft.js";
import { MemberPlace } from "../views/members.js";
import { cursorOver, writeElement } from "./cursor.js";
import { runFusedLoop } from "./fused-loop.js";
import { layoutRecipe } from "./layout-recipe.js";

/** What `initArrayFromFn` and `pinInitArrayFromFn` give for `array(T, n)`. */
export function fillArray(type: ViewClass, element: Callback, movable: boolean): unknown {
  const fused = (element as { [FUSED]?: Fused })[FUSED];
  return layoutRecipe(type, movable, (draft) => {
    draft.checked = false;
    if (!fused || !runFusedLoop(draft, fused)) fillEach(draft, element);
  });
}

function fillEach(array: Draft, element: Callback): void {
  const shape = array.shape as ArrayShape;
  const { length, element: type } = shape;
  const { size } = shape.elementShape;
  const staysPut = array.liveBlock().origin !== "aside";
  let cursor: Draft | false | undefined;
  for (let index = 0; index < length; index++) {
    const initializer = element(index);
    if (initializer instanceof PlainStruct && initializer.type === type) {
      cursor ??= cursorOver(array) ?? false;
      if (cursor !== false && (staysPut || initializer.movable)) {
        writeElement(cursor, index, index * size, initializer);
        continue;
      }
    }
    const place = new MemberPlace(array, elementAt(shape, index));
    place.adopt(expectInitializer(initializer)[RUN](place));
  }
}

/** What `asyncPinInitArrayFromFn` gives for `array(T, n)`. */
export function fillArrayAsync(type: ViewClass, element: Callback): unknown {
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
