import { Cancellation } from "../../async/cancellation.js";
import { keepCleanupErrors } from "../../async/cleanup-errors.js";
import { expectInitializer, refuseAsync, type Callback } from "../../core/checks.js";
import { Initializer } from "../../core/initializer.js";
import { FRESH_PLACE, FUSED, RUN, RUN_ASYNC } from "../../core/protocol.js";
import type { Built, Place, Signal, Slot } from "../../core/protocol.js";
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
export class AsyncFillArray extends Initializer {
  readonly isAsync = true;
  readonly #type: LayoutType;
  readonly #element: Callback;

  constructor(type: LayoutType, element: Callback) {
    super();
    this.#type = type;
    this.#element = element;
  }

  [RUN](): never {
    return refuseAsync("This initializer");
  }

  override async [RUN_ASYNC](home: Place | undefined, signal: Signal | undefined): Promise<Built> {
    const element = this.#element;
    const cancellation = new Cancellation(signal);
    const throwIfAborted = (): void => {
      if (cancellation.aborted) throw cancellation.reason;
    };
    throwIfAborted();
    const draft: Draft = (home ?? this.#type[FRESH_PLACE]).open(this.#type, false);
    const shape = draft.shape as ArrayShape;
    draft.checked = false;
    try {
      for (let index = 0; index < shape.length; index++) {
        const initializer = expectInitializer(await element(index, cancellation.signal));
        throwIfAborted();
        const place = new MemberPlace(draft, elementAt(shape, index));
        place.adopt((await initializer[RUN_ASYNC](place, cancellation)).value);
        throwIfAborted();
      }
      return { value: draft.finish() };
    } catch (error) {
      const { aborted, reason } = cancellation;
      const thrown = aborted ? keepCleanupErrors({ error: reason }, error, reason) : { error };
      return draft.unwind(thrown) as never;
    } finally {
      cancellation.close();
    }
  }
}
