import { isInitializer } from "../core/checks.js";
import { pinnedDrop } from "../core/protocol.js";
import { signalOf } from "../homes/run.js";
import { layoutRecipe } from "../memory/initializers/layout-recipe.js";
import { arrange } from "../memory/layouts/arrange.js";
import { i32 } from "../memory/layouts/numbers.js";
import { expectLayout, nameOf, type LayoutType, type ViewClass } from "../memory/shape.js";
import { cellOf } from "../memory/views/cell-of.js";
import type { Cell } from "../memory/views/cell.js";
import { recordLayout } from "../memory/views/record-view.js";
import type { AsyncInitOptions } from "../types/home.js";
import type { PinInit, Refused } from "../types/initializer.js";
import type { AllZeroable, IsPlain, Layout, ReadOf, View, WriteOf, Zero } from "../types/layout.js";
import type { ConstructorArguments, HasFields } from "../types/pin-data.js";
import { CONTENDED, DISPOSED, LOCKED, UNLOCKED, isShared, markContended } from "./futex.js";
import { poison, release, sleepAsync, tryAcquire } from "./futex.js";

/** Proof of holding a `SharedMutex`. Disposing it unlocks. */
export interface SharedMutexGuard<T> extends Disposable {
  /** The protected value. A struct is a view: do not keep it past the guard. */
  value: T;
}

type MutexFields = { readonly "value: build a SharedMutex with its new()": Refused<""> };

/** A view of a lock and the value that it protects. */
export interface SharedMutex<T> extends View<never>, HasFields<MutexFields> {
  /** Blocks the thread until it has the lock. A browser's main thread may not. */
  lock(): SharedMutexGuard<T>;
  /** Waits for the lock without blocking. Rejects if `signal` aborts or the mutex is disposed. */
  lockAsync(options?: Pick<AsyncInitOptions, "signal">): Promise<SharedMutexGuard<T>>;
  /** Takes the lock if it is free. */
  tryLock(): SharedMutexGuard<T> | undefined;
}

/** What `SharedMutex(T)` returns. */
export interface SharedMutexLayout<L> extends Layout<AllZeroable<L>> {
  new (...token: ConstructorArguments): SharedMutex<ReadOf<L>>;
  /** An initializer for an unlocked mutex. A struct is built in place, from an initializer. */
  "new"<Self, E = never>(
    this: abstract new (...token: never) => Self,
    value: PinInit<WriteOf<L>, E> | (IsPlain<L> extends true ? WriteOf<L> : never),
  ): PinInit<Self, NoInfer<E>>;
  /** Makes the layout `Zeroable`, if its value is. Zeroes are unlocked. */
  readonly zero: Zero<AllZeroable<L>, MutexFields>;
}

interface Members {
  state: number;
  value: unknown;
}

const membersOf = (cell: Cell): Members => cell.slot as unknown as Members;

class Held implements SharedMutexGuard<unknown> {
  #cell: Cell | undefined;
  readonly #unlock: () => void;

  constructor(cell: Cell, unlock: () => void) {
    this.#cell = cell;
    this.#unlock = unlock;
  }

  get value(): unknown {
    return this.#expectHeld().value;
  }

  set value(value: unknown) {
    this.#expectHeld().value = value;
  }

  [Symbol.dispose](): void {
    if (this.#cell) this.#unlock();
    this.#cell = undefined;
  }

  #expectHeld(): Members {
    if (!this.#cell) throw new TypeError("This guard is unlocked. Lock again.");
    this.#cell.locate();
    return membersOf(this.#cell);
  }
}

function isAligned(cell: Cell): boolean {
  return (cell.locate().bytes.byteOffset + cell.at) % 4 === 0;
}

function mutexLayout(value: LayoutType): ViewClass {
  return class extends recordLayout(arrange("struct", { state: i32, value }, {})) {
    /** The cell through which this view holds the lock. `reinit` gives the view another. */
    #holder: Cell | undefined;
    #known: Int32Array | undefined;

    static new(source: unknown): unknown {
      return layoutRecipe(this, false, (draft) => {
        membersOf(draft).state = UNLOCKED;
        membersOf(draft).value = isInitializer(source) ? draft.from(source) : source;
      });
    }

    tryLock(): Held | undefined {
      return this.#attempt();
    }

    lock(): Held {
      let guard = this.#attempt();
      while (!guard) {
        const word = this.#word();
        if (this.#holder === cellOf(this) || !isShared(word)) {
          throw new TypeError(
            "lock() would wait for ever: this thread holds the lock. Use lockAsync().",
          );
        }
        markContended(word);
        Atomics.wait(word, 0, CONTENDED);
        guard = this.#attempt();
      }
      return guard;
    }

    async lockAsync(options?: Pick<AsyncInitOptions, "signal">): Promise<Held> {
      const signal = signalOf(options);
      for (;;) {
        if (signal?.aborted) throw signal.reason;
        const guard = this.#attempt();
        if (guard) return guard;
        markContended(this.#word());
        await sleepAsync(this.#word(), signal);
      }
    }

    override [pinnedDrop](): void {
      // A misaligned mutex has refused every lock, so nothing waits for it.
      if (isAligned(cellOf(this))) poison(this.#word());
    }

    #attempt(): Held | undefined {
      const word = this.#word();
      const found = tryAcquire(word);
      if (found === LOCKED || found === CONTENDED) return undefined;
      if (found !== UNLOCKED) {
        const problem = found === DISPOSED ? "is disposed" : "was never built, or was overwritten";
        throw new TypeError(`This SharedMutex ${problem}. Keep it alive while threads use it.`);
      }
      const cell = (this.#holder = cellOf(this));
      const outlivesView = cell.liveBlock().origin === "borrowed" && isShared(word);
      return new Held(cell, () => {
        if (this.#holder === cell) this.#holder = undefined;
        // The word of a mutex that is gone may belong to something else by now.
        if (cell.findBlock()) release(this.#word());
        else if (outlivesView) release(word);
      });
    }

    #word(): Int32Array {
      const cell = cellOf(this);
      const { buffer, byteOffset } = cell.locate().bytes;
      const at = byteOffset + cell.at;
      if (this.#known?.buffer === buffer && this.#known.byteOffset === at) return this.#known;
      if (!isAligned(cell)) {
        throw new RangeError("A SharedMutex must lie at a multiple of 4. Do not pack its struct.");
      }
      return (this.#known = new Int32Array(buffer, at, 1));
    }
  };
}

const layouts = /* @__PURE__ */ new WeakMap<LayoutType, ViewClass>();

/**
 * The layout `{ int32_t state; T value; }`: a value that one thread at a time may use. Build it
 * in shared memory, and reach it from a worker with `view`.
 *
 * @example
 * const Counter = SharedMutex(u32);
 * using counter = place(new SharedArrayBuffer(8)).pinInit(Counter.new(0));
 * using guard = counter.lock();
 * guard.value++;
 */
export function SharedMutex<L extends Layout>(type: L): SharedMutexLayout<L>;
export function SharedMutex(type: unknown): unknown {
  const value = expectLayout(type, "The argument of SharedMutex()");
  if (!layouts.has(value)) {
    const name = { value: `SharedMutex(${nameOf(value)})` };
    layouts.set(value, Object.defineProperty(mutexLayout(value), "name", name));
  }
  return layouts.get(value);
}
