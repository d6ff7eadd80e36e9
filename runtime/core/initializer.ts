import { expectFunction, finishStep, isAsyncFunction, raiseErr } from "./checks.js";
import { refuseAsync, throwIfAborted } from "./checks.js";
import { attempt } from "./eventually.js";
import { abandon, dropEventually } from "./ownership.js";
import { RUN, RUN_ASYNC, type Built, type Callback, type Driver } from "./protocol.js";
import type { Eventually, Limit, Place, Runnable, Signal } from "./protocol.js";

/** The base of every initializer. A synchronous one only has to implement `[RUN]`. */
export abstract class Initializer<T = unknown> implements Runnable<T> {
  abstract [RUN](place?: Place): T;

  [RUN_ASYNC](place: Place | undefined, signal?: Signal, _limit?: Limit): Eventually<Built<T>> {
    // One that has its value already hands it over in any case, so that it gets dropped.
    if (!("value" in this)) throwIfAborted(signal);
    return { value: this[RUN](place) };
  }

  chain(step: unknown): Initializer<T> {
    return new Chain(this, expectFunction(step, "A chain() step"));
  }
}

class Chain<T> extends Initializer<T> {
  declare readonly isAsync: boolean;
  declare readonly drive: Driver | undefined;
  readonly #first: Runnable<T>;
  readonly #step: Callback;

  constructor(first: Runnable<T>, step: Callback) {
    super();
    this.isAsync = first.isAsync || isAsyncFunction(step);
    this.drive = first.drive;
    this.#first = first;
    this.#step = step;
  }

  [RUN](place?: Place): T {
    if (this.isAsync) refuseAsync("This initializer");
    const value = this.#first[RUN](place);
    const step = this.#step;
    try {
      finishStep(step(value), "A chain() step");
    } catch (error) {
      abandon(value, error);
    }
    return value;
  }

  override [RUN_ASYNC](
    place: Place | undefined,
    signal?: Signal,
    limit?: Limit,
  ): Eventually<Built<T>> {
    const step = this.#step;
    const blame = (error: unknown): unknown =>
      signal?.fail?.(error) ?? (signal?.aborted ? signal.reason : error);
    return attempt(
      () => this.#first[RUN_ASYNC](place, signal, limit),
      (built) =>
        attempt(
          () => attempt(() => (throwIfAborted(signal), step(built.value)), raiseErr),
          () => built,
          (error) => abandon(built.value, blame(error), dropEventually),
        ),
    );
  }
}
