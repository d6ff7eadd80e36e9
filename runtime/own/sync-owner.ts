import { DISPOSED, abortError } from "../async/run.js";
import { expectSyncFunction, isInitializer, refusePromise } from "../core/checks.js";
import { addError, asThrown } from "../core/errors.js";
import { resolveSource, take } from "../core/guard.js";
import { abandon, drop } from "../core/ownership.js";
import {
  GUARD,
  type Callback,
  type Thrown,
  type Unchecked,
  type Watchable,
} from "../core/protocol.js";
import { watchDisposal } from "./departure.js";
import { Shelf, type Item } from "./shelf.js";

function closeItem({ value, close }: Pick<Item, "value" | "close">): void {
  if (close) refusePromise(close(value), "A clean-up");
  else drop(value);
}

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
    const method = (source as Unchecked)?.[Symbol.dispose];
    let value = source;
    try {
      if (close === undefined) value = method ? take(source, method) : resolveSource(source, "own");
      else if (isInitializer(source)) value = resolveSource(source);
      else refusePromise(source, "This value");
    } catch (error) {
      throw asThrown(error);
    }
    const checked = close === undefined ? close : expectSyncFunction(close, "A clean-up", value);
    if (!checked && this.find(value)) return value;
    if (this.stopped) {
      const refusal = new TypeError(DISPOSED, { cause: value });
      abandon(value, refusal, () => closeItem({ value, close: checked }));
    }
    const item = this.push(value, checked);
    if (!checked) {
      watchDisposal(
        value,
        (ended) => ended && this.remove(item),
        value === source ? method : undefined,
      );
    }
    return value;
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
    this.borrow = (value) => value;
    this.defer = (cleanup) => void holdings.own(expectSyncFunction(cleanup, "A clean-up"), invoke);
    this.release = (value) => holdings.release(value);
    this[Symbol.dispose] = () => holdings.unwind();
    this[GUARD] = () => holdings;
  }

  get signal(): AbortSignal {
    return this[GUARD]().signal;
  }
}
