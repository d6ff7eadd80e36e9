import {
  expectFunction,
  finishStep,
  isAsyncFunction,
  raiseErr,
  refuseAsync,
  type Callback,
} from "./checks.js";
import { abandon, abandonAsync } from "./ownership.js";
import {
  RUN,
  RUN_ASYNC,
  type Built,
  type Place,
  type Runnable,
  type Signal,
  type Slot,
} from "./protocol.js";

/** The base of every initializer. A synchronous one only has to implement `[RUN]`. */
export abstract class Initializer implements Runnable {
  abstract [RUN](place?: Place): Slot;

  [RUN_ASYNC](place: Place | undefined, _signal: Signal | undefined): Built | Promise<Built> {
    return { value: this[RUN](place) };
  }

  chain(step: unknown): Initializer {
    return new Chain(this, expectFunction(step, "A chain() step"));
  }
}

class Chain extends Initializer {
  readonly isAsync: boolean;
  readonly #first: Runnable;
  readonly #step: Callback;

  constructor(first: Runnable, step: Callback) {
    super();
    this.isAsync = first.isAsync || isAsyncFunction(step);
    this.#first = first;
    this.#step = step;
  }

  [RUN](place?: Place): Slot {
    if (this.isAsync) refuseAsync("This initializer");
    const value: unknown = this.#first[RUN](place);
    const step = this.#step;
    try {
      finishStep(step(value), "A chain() step");
    } catch (error) {
      abandon(value, error);
    }
    return value;
  }

  override async [RUN_ASYNC](place: Place | undefined, signal: Signal | undefined): Promise<Built> {
    const built = await this.#first[RUN_ASYNC](place, signal);
    const step = this.#step;
    try {
      if (signal?.aborted) throw signal.reason;
      raiseErr(await step(built.value));
    } catch (error) {
      await abandonAsync(built.value, signal?.aborted ? signal.reason : error);
    }
    return built;
  }
}
