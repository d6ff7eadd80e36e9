import { refuseAsync } from "../core/checks.js";
import { Initializer } from "../core/initializer.js";
import {
  LIVE,
  RUN,
  RUN_ASYNC,
  type Built,
  type Place,
  type Signal,
  type Slot,
} from "../core/protocol.js";
import { expectInitOk } from "../core/recipe.js";
import { Cancellation } from "./cancellation.js";
import { AsyncGuard } from "./guard.js";

/** Fills `guard.slot` and resolves to `__InitOk`. */
export type AsyncBuild = (guard: AsyncGuard) => Promise<unknown>;

/** What `asyncPinInit` expands to. */
export class AsyncRecipe extends Initializer {
  readonly isAsync = true;
  readonly #build: AsyncBuild;

  constructor(build: AsyncBuild) {
    super();
    this.#build = build;
  }

  [RUN](): never {
    return refuseAsync("This initializer");
  }

  override async [RUN_ASYNC](place: Place | undefined, signal: Signal | undefined): Promise<Built> {
    if (place) {
      throw new TypeError("Only a C layout can be built in raw memory. Use Box for this object.");
    }
    const cancellation = new Cancellation(signal);
    const guard = new AsyncGuard(cancellation);
    try {
      guard.throwIfAborted();
      expectInitOk(await this.#build(guard));
      guard.throwIfAborted();
    } catch (error) {
      const thrown = guard.blame(error);
      cancellation.close();
      await guard.unwind(thrown);
    }
    cancellation.close();
    guard.state = LIVE;
    return { value: guard.slot as Slot };
  }
}
