import { newSignal } from "../async/run.js";
import { unwind } from "../async/unwind.js";
import { expectFunction } from "../core/checks.js";
import { GUARD, type Callback } from "../core/protocol.js";
import type { Holdings } from "./holdings.js";

/**
 * The face that holdings show to the user. Its methods are bound. None is a closure that is assigned
 * straight to a property: V8 makes those in the old generation, where they would keep all that was
 * owned alive until a full collection.
 */
export class AsyncOwner {
  declare readonly [GUARD]: () => Holdings;
  declare readonly own: Holdings["own"];
  declare readonly release: Holdings["release"];
  declare readonly [Symbol.asyncDispose]: () => Promise<void>;
  readonly borrow = (value: unknown): unknown => value;
  readonly defer = (cleanup: unknown): void =>
    void this.own(expectFunction(cleanup, "A clean-up"), invoke);
  #signal: AbortSignal | undefined;

  constructor(holdings: Holdings, grace: number) {
    // Binding an async function takes V8's slow path.
    const release = (value: unknown): Promise<void> => holdings.release(value);
    // The result keeps these two, and through them not the owner.
    const dispose = (): Promise<void> => unwind(holdings, holdings);
    const inside = (): Holdings => holdings;
    holdings.grace = grace;
    this.own = holdings.own.bind(holdings);
    this.release = release;
    this[Symbol.asyncDispose] = dispose;
    this[GUARD] = inside;
  }

  get signal(): AbortSignal {
    return (this.#signal ??= newSignal(this[GUARD]()));
  }
}

export function invoke(callback: unknown): unknown {
  return (callback as Callback)();
}
