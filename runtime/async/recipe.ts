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
  type Then,
} from "../core/protocol.js";
import { expectInitOk } from "../core/recipe.js";
import { Cancellation } from "./cancellation.js";
import { AsyncGuard } from "./guard.js";

/** Fills `guard.slot` and resolves to `__InitOk`. */
export type AsyncBuild = (type: Slot, guard: AsyncGuard) => Promise<unknown>;

const box = (value: unknown): Built => ({ value });

function raise(error: unknown): never {
  throw error;
}

/** What `asyncPinInit` expands to. */
export class AsyncRecipe extends Initializer {
  readonly isAsync = true;
  readonly #type: unknown;
  readonly #build: AsyncBuild;

  constructor(type: unknown, build: AsyncBuild) {
    super();
    this.#type = type;
    this.#build = build;
  }

  [RUN](): never {
    return refuseAsync("This initializer");
  }

  override [RUN_ASYNC](place: Place | undefined, signal: Signal | undefined): Promise<Built> {
    return this.runThen(place, signal, box, raise);
  }

  async runThen(
    place: Place | undefined,
    signal: Signal | undefined,
    deliver: Then,
    recover: Then,
  ): Promise<Slot> {
    if (place) {
      throw new TypeError("Only a C layout can be built in raw memory. Use Box for this object.");
    }
    const cancellation = new Cancellation(signal);
    const guard = new AsyncGuard(cancellation);
    try {
      guard.throwIfAborted();
      expectInitOk(await this.#build(this.#type, guard));
      guard.throwIfAborted();
    } catch (error) {
      const thrown = guard.blame(error);
      cancellation.close();
      return guard.unwind(thrown).catch(recover);
    }
    cancellation.close();
    guard.state = LIVE;
    return deliver(guard.slot);
  }
}
