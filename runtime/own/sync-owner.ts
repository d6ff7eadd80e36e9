import { DISPOSED, abortError } from "../async/run.js";
import {
  expectSyncFunction,
  isInitializer,
  isThenable,
  refusePromise,
  refuseToOwn,
} from "../core/checks.js";
import { addError, asThrown } from "../core/errors.js";
import { resolveSource } from "../core/guard.js";
import { abandon, isDisposable } from "../core/ownership.js";
import {
  GUARD,
  RUN,
  type Callback,
  type Thrown,
  type Unchecked,
  type Watchable,
} from "../core/protocol.js";
import { watch, watchableOf } from "./departure.js";
import { Shelf, type Item } from "./shelf.js";

function closeItem({ value, close }: Pick<Item, "value" | "close">): void {
  if (close) refusePromise(close(value), "A clean-up");
  else (value as Partial<Disposable> | null | undefined)?.[Symbol.dispose]?.();
}

function resolve(source: unknown): unknown {
  const isOwnable =
    source === null || source === undefined || isInitializer(source) || isDisposable(source);
  if (!isOwnable && !isThenable(source)) refuseToOwn(source);
  try {
    return resolveSource(source);
  } catch (error) {
    throw asThrown(error);
  }
}

function refuseLate(value: unknown, close: Callback | undefined): never {
  return abandon(value, new TypeError(DISPOSED, { cause: value }), () =>
    closeItem({ value, close }),
  );
}

const borrow = (value: unknown): unknown => value;

function invoke(callback: unknown): unknown {
  return (callback as Callback)();
}

/** What an owner of `assembleSync` holds. It refuses whatever it would have to wait for. */
export class SyncHoldings extends Shelf implements Watchable {
  declare watch: Watchable["watch"];
  /** Set once stopping has begun. */
  stopped: Partial<Thrown> | undefined = undefined;
  #controller: AbortController | undefined;

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    this.#abort();
    return this.#controller.signal;
  }

  own(source: unknown, close?: unknown): unknown {
    if (close !== undefined) {
      const value = isInitializer(source) ? resolve(source) : source;
      refusePromise(source, "This value");
      return this.#keep(value, expectSyncFunction(close, "A clean-up", value));
    }
    const method = (source as Unchecked)?.[Symbol.dispose];
    const value =
      typeof method === "function" && !(method as unknown as Unchecked)![RUN]
        ? source
        : resolve(source);
    if (this.find(value)) return value;
    return this.#keep(value, undefined, value === source ? method : undefined);
  }

  #keep(value: unknown, close: Callback | undefined, method?: unknown): unknown {
    if (this.stopped) refuseLate(value, close);
    const item = this.push(value, close);
    const guard = !close && watchableOf(value, method);
    if (guard) this.#leaveWith(guard, item);
    return value;
  }

  #leaveWith(guard: Watchable, item: Item): void {
    watch(guard, (ended) => ended && this.remove(item));
  }

  release(value: unknown): void {
    const item = this.find(value);
    if (!item) return;
    this.remove(item);
    closeItem(item);
  }

  /** Runs every clean-up, then throws `thrown` with their errors added, if there is any. */
  unwind(thrown?: Thrown): void {
    if (!this.stopped) {
      this.stopped = thrown ?? {};
      this.#abort();
      for (let item; (item = this.newest);) {
        this.remove(item);
        try {
          closeItem(item);
        } catch (error) {
          thrown = addError(thrown, error);
        }
      }
      this.watch?.(true);
    }
    if (thrown) throw thrown.error;
  }

  #abort(): void {
    if (this.stopped) this.#controller?.abort(this.stopped.error ?? abortError(DISPOSED));
  }
}

/** The face that those holdings show to the user. */
export class SyncOwner {
  declare readonly [GUARD]: () => SyncHoldings;
  declare readonly own: (source: unknown, close?: unknown) => unknown;
  declare readonly borrow: (value: unknown) => unknown;
  declare readonly defer: (cleanup: unknown) => void;
  declare readonly release: (value: unknown) => void;
  declare readonly [Symbol.dispose]: () => void;

  constructor(holdings: SyncHoldings) {
    this.own = (source, close) => holdings.own(source, close);
    this.borrow = borrow;
    this.defer = (cleanup) => void holdings.own(expectSyncFunction(cleanup, "A clean-up"), invoke);
    this.release = (value) => holdings.release(value);
    this[Symbol.dispose] = () => holdings.unwind();
    this[GUARD] = () => holdings;
  }

  get signal(): AbortSignal {
    return this[GUARD]().signal;
  }
}
