import { DISPOSED, abortError } from "../async/run.js";
import { expectSyncFunction, isInitializer, isThenable } from "../core/checks.js";
import { refuse, refusePromise, refuseToOwn } from "../core/checks.js";
import { asThrown } from "../core/errors.js";
import { take } from "../core/guard.js";
import { abandon, isDisposable } from "../core/ownership.js";
import type { Callback, Thrown, Unchecked, Watchable } from "../core/protocol.js";
import { watch } from "./departure.js";
import type { Holding } from "./holdings.js";
import { Shelf, closeOnce } from "./shelf.js";

/** What `own(source)` stores. `method` is the source's dispose method. */
function resolve(source: unknown, method?: unknown): unknown {
  const isKnown = typeof method === "function" || source == null || isInitializer(source);
  // What has to be awaited is refused further on, with advice of its own.
  if (!isKnown && !isDisposable(source) && !isThenable(source)) refuseToOwn(source);
  try {
    return take(source, method);
  } catch (error) {
    throw asThrown(error);
  }
}

function refuseLate(holding: Holding): never {
  const { value } = holding;
  return abandon(value, new TypeError(DISPOSED, { cause: value }), () => closeOnce.call(holding));
}

/** What an owner of `assembleSync` holds. It refuses whatever it would have to wait for. */
export class SyncHoldings implements Watchable {
  declare watch: Watchable["watch"];
  readonly held: Shelf = new Shelf();
  /** Set once stopping has begun. */
  stopped: Partial<Thrown> | undefined;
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
    const value = resolve(source, method);
    if (this.held.get(value)) return this.stopped ? refuse(DISPOSED, value) : value;
    this.#keep(value, undefined);
    const { held } = this;
    const its = value === source ? method : (value as Unchecked)?.[Symbol.dispose];
    watch(value, its, (ended) => ended && held.delete(value));
    return value;
  }

  release(value: unknown): void {
    const holding = this.held.get(value);
    this.held.delete(value);
    if (holding) closeOnce.call(holding);
  }

  /** Runs every clean-up, once, and adds their errors to `thrown`. */
  drain(thrown?: Thrown): Thrown | undefined {
    if (this.stopped) return thrown;
    this.stopped = thrown ?? {};
    this.#abort();
    thrown = this.held.drain(thrown);
    this.watch?.(true);
    return thrown;
  }

  dispose(): void {
    const thrown = this.drain();
    if (thrown) throw thrown.error;
  }

  #keep(value: unknown, close: Callback | undefined): unknown {
    const holding: Holding = { value, close, ended: false };
    if (this.stopped) refuseLate(holding);
    this.held.set(value, holding);
    return value;
  }

  #abort(): void {
    if (this.stopped) this.#controller?.abort(this.stopped.error ?? abortError(DISPOSED));
  }
}
