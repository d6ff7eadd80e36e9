import { graceOf } from "../async/deadline.js";
import { Run, abortError, newSignal } from "../async/run.js";
import { stackOf, unwind } from "../async/unwind.js";
import { expectInitializer, isThenable, refuse, refuseAsync } from "../core/checks.js";
import { signalOf, throwIfAborted } from "../core/checks.js";
import { begin, call, end, isReentered, wait, type Once } from "../core/once.js";
import { abandon, drop, syncDisposer } from "../core/ownership.js";
import type { RunOptions } from "../core/protocol.js";
import type {
  AsyncInitOptions,
  MayFail,
  AsyncMayFail,
  MayFailOrPinned,
  NotMovable,
  MayWait,
} from "../types/home.js";
import type { AsyncPinInit, Init, PinInit, Refused } from "../types/initializer.js";
import type { Result } from "../types/result.js";
import { deliverable, runAsyncToResult, runOrThrow, runToResult } from "./run.js";

/** One use of the slot. It starts once the one before has ended. */
interface Turn extends Once {
  /** Missing for a disposal, which nothing aborts. */
  readonly run: Run | undefined;
  /** What a synchronous turn is in the middle of. */
  inside?: string;
  /** The turn before, until that has ended. */
  previous: Turn | undefined;
}

function abort(turn: Turn, event: string): void {
  turn.run?.abort(abortError(`The StackInit was ${event} while initializing.`));
}

/**
 * A reusable slot that owns at most one value. Initializing it again first drops the old value.
 * It stays usable after its disposal; for one whose disposal is final, use `OwnedSlot`.
 *
 * @example
 * using slot = new StackInit<Session>();
 * for (const user of users) slot.pinInit(Session.new(user)).greet();
 */
export class StackInit<T> implements Disposable, AsyncDisposable {
  #value: T | undefined;
  /** The grace that the value was built with. */
  #grace = Infinity;
  /** The latest turn, until it has ended. */
  #turn: Turn | undefined;

  /** The value, or `undefined` while the slot is empty or still initializing. */
  get value(): T | undefined {
    return this.#value;
  }

  /** Drops the old value and builds a new one. */
  pinInit<V extends T>(initializer: PinInit<V> | Refused<MayFail<V>>): V {
    return this.#replace<V, never>(initializer).unwrap();
  }

  /** `pinInit` for a movable initializer. */
  init<V extends T>(initializer: Init<V> | Refused<MayFailOrPinned<V>>): V {
    return this.pinInit<V>(initializer);
  }

  /** `pinInit` for an initializer that can fail. The slot owns the value, not the `Result`. */
  tryPinInit<V extends T, E = never>(
    initializer: PinInit<V, E> | Refused<MayWait<V>>,
  ): Result<V, E> {
    return this.#replace(initializer);
  }

  /** `tryPinInit` for a movable initializer. */
  tryInit<V extends T, E = never>(initializer: Init<V, E> | Refused<NotMovable>): Result<V, E> {
    return this.tryPinInit<V, E>(initializer);
  }

  /** Aborts a run in progress, waits for its rollback, drops the old value and builds a new one. */
  async asyncPinInit<V extends T>(
    initializer: AsyncPinInit<V> | Refused<AsyncMayFail<V>>,
    options?: AsyncInitOptions,
  ): Promise<V> {
    return (await this.#replaceAsync<V, never>(initializer, options, deliverable)).unwrap();
  }

  /** `asyncPinInit` for an initializer that can fail. The slot owns the value. */
  tryAsyncPinInit<V extends T, E = never>(
    initializer: AsyncPinInit<V, E>,
    options?: AsyncInitOptions,
  ): Promise<Result<V, E>> {
    return this.#replaceAsync(initializer, options);
  }

  /** Drops the value. The slot can be used again. A run in progress is aborted, and that throws. */
  [Symbol.dispose](): void {
    const turn = this.#turn;
    if (!turn) return this.#takeTurnNow(undefined, (own) => this.#clear(own));
    abort(turn, "disposed");
    if (!isReentered(turn)) refuseAsync("The work that this StackInit has in progress");
  }

  /** Aborts a run in progress and waits for its rollback, or drops the value. */
  async [Symbol.asyncDispose](): Promise<void> {
    const turn = this.#turn;
    if (turn && isReentered(turn)) return abort(turn, "disposed");
    await this.#takeTurn(undefined, "disposed", (own) => this.#clearAsync(own, this.#grace));
  }

  #replace<V extends T, E>(initializer: unknown): Result<V, E> {
    if (expectInitializer(initializer).isAsync) refuseAsync("This initializer");
    this.#expectNotInside();
    if (this.#turn) refuseAsync("The work that this StackInit has in progress");
    const run = new Run();
    return this.#takeTurnNow(run, (turn) => {
      this.#clear(turn);
      throwIfAborted(run);
      turn.inside = "its own initializer";
      const result = call(turn, runToResult, initializer) as Result<V, E>;
      return run.aborted ? abandon(result, run.reason) : this.#keep(result);
    });
  }

  async #replaceAsync<V extends T, E>(
    initializer: unknown,
    options: RunOptions | undefined,
    check?: (value: unknown) => unknown,
  ): Promise<Result<V, E>> {
    expectInitializer(initializer);
    this.#expectNotInside();
    const grace = graceOf(options);
    const run = new Run(signalOf(options));
    throwIfAborted(run);
    return this.#takeTurn(run, "initialized again", async (turn) => {
      if (this.#value !== undefined) await this.#clearAsync(turn, Math.min(this.#grace, grace));
      const result = await call(turn, () =>
        runAsyncToResult<V, E>(initializer, { signal: newSignal(run), grace }),
      );
      if (result.ok && check && isThenable(result.value)) await check(runOrThrow(result));
      // The run has ended a few ticks ago, and the slot may have been disposed since.
      if (run.aborted) await abandon(result, run.reason, () => dropIn(turn, result, grace));
      // Now, and not a tick after the value is there: a synchronous disposal has to find both.
      this.#end(turn);
      return this.#keep(result, grace);
    });
  }

  #keep<V extends T, E>(result: Result<V, E>, grace = Infinity): Result<V, E> {
    // Running a Result moves its value out, so a `using` on it cannot drop what the slot owns.
    if (result.ok) this.#value = runOrThrow(result);
    this.#grace = grace;
    return result;
  }

  #clear(turn: Turn): void {
    const value = this.#value;
    syncDisposer(value);
    this.#value = undefined;
    turn.inside = "a clean-up of its value";
    call(turn, drop, value);
  }

  #clearAsync(turn: Turn, grace: number): Promise<void> {
    const value = this.#value;
    this.#value = undefined;
    return dropIn(turn, value, grace);
  }

  #expectNotInside(): void {
    const turn = this.#turn;
    const isDisposing = turn && !turn.run && isReentered(turn);
    const inside = turn?.inside ?? (isDisposing && "a clean-up of its value");
    if (inside) {
      refuse(`A StackInit cannot be initialized by ${inside}. Use a second one, or an OwnedSlot.`);
    }
  }

  #takeTurnNow<R>(run: Run | undefined, work: (turn: Turn) => R): R {
    const turn = this.#begin(run);
    try {
      return work(turn);
    } finally {
      this.#end(turn);
    }
  }

  /** Runs `work` once the previous turn, which it aborts, has ended. */
  async #takeTurn<R>(
    run: Run | undefined,
    event: string,
    work: (turn: Turn) => Promise<R>,
  ): Promise<R> {
    const previous = this.#turn;
    const turn = this.#begin(run);
    try {
      if (previous) {
        const ended = call(turn, wait, previous);
        abort(previous, event);
        await ended;
      }
      return await work(turn);
    } finally {
      run?.close?.();
      this.#end(turn);
    }
  }

  #begin(run: Run | undefined): Turn {
    this.#turn = { run, previous: this.#turn };
    begin(this.#turn);
    return this.#turn;
  }

  #end(turn: Turn): void {
    const { previous } = turn;
    // A turn that a clean-up took has not waited for the one of that clean-up. Later ones must.
    if (previous && !previous.ended) return void wait(previous).then(() => this.#end(turn));
    if (this.#turn === turn) this.#turn = undefined;
    turn.previous = undefined;
    end(turn);
  }
}

/** Drops a value as part of `turn`. */
function dropIn(turn: Turn, value: unknown, grace: number): Promise<void> {
  return call(turn, () => unwind(stackOf(grace, { value })));
}
