import { fromValue } from "../combinators/from-value.js";
import { refuse, signalOf } from "../core/checks.js";
import { isDisposable } from "../core/ownership.js";
import { PinData } from "../core/pin-data.js";
import { pinnedDrop } from "../core/protocol.js";
import { Box } from "../homes/box.js";
import { pinInit, tryPinInit } from "../macros.js";
import { defer, from, run } from "../markers.js";
import type { AsyncInitOptions } from "../types/home.js";
import type { PinInit } from "../types/initializer.js";
import { ListHead } from "./list-head.js";

/** Proof of holding a `CMutex`. Disposing it unlocks. */
export interface CMutexGuard<T> extends Disposable {
  /** The protected value. It can be replaced unless it is disposable. Throws after unlocking. */
  value: T;
}

/**
 * A value that one task at a time may use, first come, first served.
 *
 * @example
 * using counter = stackPinInit(CMutex.new(0));
 * using guard = await counter.lock();
 * guard.value++;
 */
export interface CMutex<T> extends Disposable {
  /** Whether a task holds the lock. */
  readonly locked: boolean;
  /** Waits for the lock. Rejects if `signal` aborts or the mutex is disposed first. */
  lock(options?: Pick<AsyncInitOptions, "signal">): Promise<CMutexGuard<T>>;
  /** Takes the lock if it is free. */
  tryLock(): CMutexGuard<T> | undefined;
}

function disposedError(): Error {
  return new TypeError("The CMutex is disposed. Keep it alive for as long as tasks use it.");
}

/** A task in the queue. Disposing it takes it off the queue and off its signal. */
class Waiter extends PinData<{
  readonly link: ListHead<Waiter>;
  grant: () => void;
  reject: (reason: unknown) => void;
}> {
  static new(
    queue: ListHead<Waiter>,
    signal: AbortSignal | undefined,
    grant: () => void,
    reject: (reason: unknown) => void,
  ): PinInit<Waiter> {
    return pinInit(Waiter, (self) => ({
      link: from(ListHead.insertPrev(queue, self)),
      grant,
      reject,
      ...run(() => signal?.addEventListener("abort", self)),
      ...defer(() => signal?.removeEventListener("abort", self)),
    }));
  }

  handleEvent(abort: Event): void {
    this.fail((abort.target as AbortSignal).reason);
  }

  fail(reason: unknown): void {
    this[Symbol.dispose]();
    this.reject(reason);
  }
}

class Mutex<T> extends PinData<{ readonly waiters: ListHead<Waiter>; readonly data: T }> {
  #holder: CMutexGuard<T> | undefined;
  #disposed = false;

  static new<T, E>(value: T | PinInit<T, E>): PinInit<Mutex<T>, E> {
    return tryPinInit(Mutex<T>, (self) => ({
      waiters: from(ListHead.new<Waiter>()),
      data: from(fromValue(value)),
      // `reinit` keeps private state.
      ...run(() => void (self.#disposed = false)),
    }));
  }

  get locked(): boolean {
    return this.#holder !== undefined;
  }

  lock(options?: Pick<AsyncInitOptions, "signal">): Promise<CMutexGuard<T>> {
    return new Promise((resolve, reject) => {
      const signal = signalOf(options);
      if (signal?.aborted) throw signal.reason;
      const guard = this.tryLock();
      if (guard) return resolve(guard);
      const grant = (): void => resolve(this.#acquire());
      Box.pinInit(Waiter.new(this.waiters, options?.signal, grant, reject));
    });
  }

  tryLock(): CMutexGuard<T> | undefined {
    if (this.#disposed) throw disposedError();
    return this.locked ? undefined : this.#acquire();
  }

  protected [pinnedDrop](): void {
    this.#disposed = true;
    this.#holder = undefined;
    for (const link of this.waiters) link.owner?.fail(disposedError());
  }

  #acquire(): CMutexGuard<T> {
    const held = (): { data: T } => {
      if (this.#holder === guard) return this;
      throw this.#disposed ? disposedError() : new TypeError("This guard is unlocked. Lock again.");
    };
    const guard: CMutexGuard<T> = {
      get value(): T {
        return held().data;
      },
      set value(value: T) {
        if (isDisposable(held().data) || isDisposable(value)) {
          refuse("A disposable in a CMutex is pinned. Use update(guard.value, …).", value);
        }
        held().data = value;
      },
      [Symbol.dispose]: (): void => {
        if (this.#holder === guard) this.#release();
      },
    };
    return (this.#holder = guard);
  }

  // The lock passes straight to the next waiter, so a newcomer cannot slip in between.
  #release(): void {
    this.#holder = undefined;
    const next = this.waiters.next.owner;
    next?.[Symbol.dispose]();
    next?.grant();
  }
}

/** Makes mutexes. */
export const CMutex = Mutex as unknown as {
  /** An initializer for an unlocked mutex that owns `value`, or what that initializer builds. */
  "new"<T, E = never>(value: T | PinInit<T, E>): PinInit<CMutex<T>, NoInfer<E>>;
  [Symbol.hasInstance](value: unknown): value is CMutex<unknown>;
};
