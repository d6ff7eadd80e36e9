import { throwIfAborted } from "../core/checks.js";
import type { Initializer } from "../core/initializer.js";
import { FRESH_PLACE, INIT_OK, type Built, type Eventually } from "../core/protocol.js";
import type { Place, Runnable, SlotGuard, SlotType } from "../core/protocol.js";
import { AsyncRecipe } from "./recipe.js";

/** What the code that fills a layout can ask of its run. */
export interface LayoutRun {
  readonly signal: AbortSignal;
  throwIfAborted(): void;
  /** Runs an initializer in `place` as part of this run. */
  nest(initializer: Runnable, place: Place): Eventually<Built>;
}

/** An async initializer for a C layout. `fill` writes it; a rejection or an abort rolls it back. */
export function asyncLayoutRecipe<G extends SlotGuard>(
  type: SlotType,
  fill: (guard: G, run: LayoutRun) => Promise<void>,
): Initializer {
  return new AsyncRecipe(async (guard, home) => {
    let signal: AbortSignal | undefined;
    const run: LayoutRun = {
      get signal(): AbortSignal {
        return (signal ??= guard.signal);
      },
      throwIfAborted: () => throwIfAborted(guard.context),
      nest: (initializer, place) => guard.field(undefined).nest(initializer, place),
    };
    const draft = (home ?? type[FRESH_PLACE]!).open(type, false);
    try {
      await fill(draft as G, run);
      guard.slot = guard.own(draft.finish());
    } catch (error) {
      // Here and not as a clean-up: C may write to the bytes until `fill` ends, grace or no grace.
      draft.unwind({ error: guard.deadline?.stuck ? error : guard.context.fail(error) });
    }
    return INIT_OK;
  });
}
