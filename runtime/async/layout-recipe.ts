import { refuseAsync } from "../core/checks.js";
import { Initializer } from "../core/initializer.js";
import { FRESH_PLACE, RUN, RUN_ASYNC } from "../core/protocol.js";
import type { Built, Place, Runnable, Signal, SlotGuard, SlotType } from "../core/protocol.js";
import { Cancellation } from "./cancellation.js";
import { keepCleanupErrors } from "./cleanup-errors.js";

/** What the code that fills a layout can ask of its run. */
export interface LayoutRun {
  readonly signal: AbortSignal;
  throwIfAborted(): void;
  /** Runs an initializer in `place` as part of this run. */
  nest(initializer: Runnable, place: Place): Built | Promise<Built>;
}

/** An async initializer for a C layout. `fill` writes it; a rejection or an abort rolls it back. */
export function asyncLayoutRecipe<G extends SlotGuard>(
  type: SlotType,
  fill: (guard: G, run: LayoutRun) => Promise<void>,
): Initializer {
  return new (class extends Initializer {
    readonly isAsync = true;

    [RUN](): never {
      return refuseAsync("This initializer");
    }

    override async [RUN_ASYNC](home: Place | undefined, signal?: Signal): Promise<Built> {
      const cancellation = new Cancellation(signal);
      const run: LayoutRun = {
        get signal() {
          return cancellation.signal;
        },
        throwIfAborted() {
          if (cancellation.aborted) throw cancellation.reason;
        },
        nest(initializer, place) {
          run.throwIfAborted();
          return initializer[RUN_ASYNC](place, cancellation);
        },
      };
      run.throwIfAborted();
      const guard = (home ?? type[FRESH_PLACE]!).open(type, false);
      try {
        await fill(guard as G, run);
        run.throwIfAborted();
        return { value: guard.finish() };
      } catch (error) {
        const { aborted, reason } = cancellation;
        return guard.unwind(
          aborted ? keepCleanupErrors({ error: reason }, error, reason) : { error },
        ) as never;
      } finally {
        cancellation.close();
      }
    }
  })();
}
