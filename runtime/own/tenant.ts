import { abortError } from "../async/run.js";
import type { Cleanup } from "../async/unwind.js";
import { isInitializer, refuse, throwIfAborted } from "../core/checks.js";
import { describe } from "../core/errors.js";
import { disposerOf, isDisposable } from "../core/ownership.js";
import type { Callback } from "../core/protocol.js";
import { AsyncOwner } from "./async-owner.js";
import { watch } from "./departure.js";
import { Holdings } from "./holdings.js";

function expectOwnable(source: unknown): unknown {
  if (source === null || source === undefined || isInitializer(source) || isDisposable(source))
    return source;
  return refuse(
    `${describe(source)} has no dispose method. Give the map or slot a { close } option.`,
    source,
  );
}

/** The life of one value of an `OwnedMap`, from the call of `make` until it is closed. */
export class Tenant<V> implements Cleanup {
  readonly run: Holdings = new Holdings();
  /** What the callers of `open` or `replace` get. */
  readonly ready: Promise<V>;
  /** Aborts or closes, once. */
  readonly close: () => Promise<void>;
  /** Set by whoever takes on closing it, and so hears of the errors. */
  claimed = false;
  readonly #owner: AsyncOwner;
  #resolve!: (value: V) => void;
  #reject!: (error: unknown) => void;

  /** `onClose` is told when closing begins and ends. */
  constructor(key: unknown, grace: number, onClose: (ended: boolean) => void) {
    this.#owner = new AsyncOwner(this.run, grace);
    Object.assign(this.run, { name: () => key, watch: onClose });
    this.close = this.#owner[Symbol.asyncDispose];
    this.ready = new Promise((...settle) => ([this.#resolve, this.#reject] = settle));
  }

  async acquire(
    make: Callback,
    { close, force }: { close?: unknown; force?: unknown },
  ): Promise<V> {
    const owner = this.#owner;
    throwIfAborted(this.run);
    // Owned before `make` is called, so that a disposal from inside it waits for what it gives.
    let provide!: (source: unknown) => void;
    const source = new Promise((resolve) => (provide = resolve));
    const arrival = owner.own(source, close as Callback, force as Callback) as Promise<V>;
    const made = (async () => make(owner.signal))();
    provide(close ? made : made.then(expectOwnable));
    const value = await arrival;
    watch(value, disposerOf(value), () => void (this.run.begun || this.close()));
    return value;
  }

  claim(why: string): void {
    this.claimed = true;
    this.run.abort(abortError(why));
  }

  /** Leaves the value to another owner. */
  giveUp(value: unknown): void {
    this.run.held.delete(value);
  }

  deliver(value: V): void {
    this.#resolve(value);
    // As something in flight, so that a disposal in this tick does not hand them a closed value.
    void this.#owner.own(this.ready.then(() => null));
  }

  /** `isExpected` is for a start that was called off, which nobody needs to hear of. */
  refuse(error: unknown, isExpected: boolean): void {
    if (isExpected) this.ready.catch(() => {});
    this.#reject(error);
  }
}
