import { Cancellation, abortError } from "../async/cancellation.js";
import { expectInitializer, refuseAsync } from "../core/checks.js";
import { dropAsync, syncDisposer } from "../core/ownership.js";
import type { Slot } from "../core/protocol.js";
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
import { runAsyncOrThrow, runAsyncToResult, runOrThrow, runToResult, signalOf } from "./run.js";

/** An async run or disposal that has not settled. `settled` never rejects. */
interface Turn {
  readonly cancellation: Cancellation | undefined;
  readonly settled: Promise<void>;
}

/**
 * A reusable slot that owns at most one value. Initializing it again first drops the old value.
 *
 * @example
 * using slot = new StackInit<Session>();
 * for (const user of users) slot.pinInit(Session.new(user)).greet();
 */
export class StackInit<T> implements Disposable, AsyncDisposable {
  #value: T | undefined;
  #building = false;
  #turn: Turn | undefined;

  /** The value, or `undefined` while the slot is empty or still initializing. */
  get value(): T | undefined {
    return this.#value;
  }

  /** Drops the old value and builds a new one. */
  pinInit<V extends T>(initializer: PinInit<V> | Refused<MayFail>): V {
    return this.#replace(initializer, () => this.#keep(runOrThrow(initializer)));
  }

  /** `pinInit` for a movable initializer. */
  init<V extends T>(initializer: Init<V> | Refused<MayFailOrPinned>): V {
    return this.pinInit<V>(initializer);
  }

  /** `pinInit` for an initializer that can fail. The slot owns the value, not the `Result`. */
  tryPinInit<V extends T, E = never>(initializer: PinInit<V, E> | Refused<MayWait>): Result<V, E> {
    return this.#replace(initializer, () => this.#keepResult(runToResult(initializer)));
  }

  /** `tryPinInit` for a movable initializer. */
  tryInit<V extends T, E = never>(initializer: Init<V, E> | Refused<NotMovable>): Result<V, E> {
    return this.tryPinInit<V, E>(initializer);
  }

  /** Aborts a run in progress, waits for its rollback, drops the old value and builds a new one. */
  async asyncPinInit<V extends T>(
    initializer: AsyncPinInit<V> | Refused<AsyncMayFail>,
    options?: AsyncInitOptions,
  ): Promise<V> {
    return this.#replaceAsync(initializer, options, async (signal) =>
      this.#keep(await runAsyncOrThrow(initializer, { signal })),
    );
  }

  /** `asyncPinInit` for an initializer that can fail. The slot owns the value. */
  async tryAsyncPinInit<V extends T, E = never>(
    initializer: AsyncPinInit<V, E>,
    options?: AsyncInitOptions,
  ): Promise<Result<V, E>> {
    return this.#replaceAsync(initializer, options, async (signal) =>
      this.#keepResult(await runAsyncToResult(initializer, { signal })),
    );
  }

  /** Drops the value. The slot can be used again. */
  [Symbol.dispose](): void {
    this.#expectIdle();
    const value = this.#value;
    const dispose = syncDisposer(value);
    this.#value = undefined;
    dispose?.call(value);
  }

  /** Aborts a run in progress and waits for its rollback, or drops the value. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.#takeTurn(undefined, "disposed", () => this.#clearAsync());
  }

  #keep(value: Slot): Slot {
    return (this.#value = value);
  }

  #keepResult(result: Slot): Slot {
    // Running a Result moves its value out, so a `using` on it cannot drop what the slot owns.
    if (result.ok) this.#keep(runOrThrow(result));
    return result;
  }

  #expectNotBuilding(): void {
    if (this.#building) {
      throw new TypeError("A StackInit cannot be used by its own initializer. Use a second one.");
    }
  }

  #expectIdle(): void {
    this.#expectNotBuilding();
    if (this.#turn) refuseAsync("The work that this StackInit has in progress");
  }

  #replace(initializer: unknown, build: () => Slot): Slot {
    if (expectInitializer(initializer).isAsync) refuseAsync("This initializer");
    this[Symbol.dispose]();
    this.#building = true;
    try {
      return build();
    } finally {
      this.#building = false;
    }
  }

  #replaceAsync(
    initializer: unknown,
    options: AsyncInitOptions | undefined,
    build: (signal: Cancellation) => Promise<Slot>,
  ): Promise<Slot> {
    expectInitializer(initializer);
    const cancellation = new Cancellation(signalOf(options));
    if (cancellation.aborted) throw cancellation.reason;
    return this.#takeTurn(cancellation, "initialized again", async () => {
      if (this.#value !== undefined) await this.#clearAsync();
      return build(cancellation);
    });
  }

  #clearAsync(): Promise<void> {
    const value = this.#value;
    this.#value = undefined;
    return dropAsync(value);
  }

  /** Runs `work` once the previous turn, which it aborts, has settled. */
  async #takeTurn(
    cancellation: Cancellation | undefined,
    event: string,
    work: () => Promise<Slot>,
  ): Promise<Slot> {
    this.#expectNotBuilding();
    const previous = this.#turn;
    let settle!: () => void;
    const turn = { cancellation, settled: new Promise<void>((resolve) => (settle = resolve)) };
    this.#turn = turn;
    try {
      if (previous) {
        previous.cancellation?.abort(abortError(`The StackInit was ${event} while initializing.`));
        await previous.settled;
      }
      return await work();
    } finally {
      cancellation?.close();
      if (this.#turn === turn) this.#turn = undefined;
      settle();
    }
  }
}
