import { newSignal } from "../async/run.js";
import { unwind } from "../async/unwind.js";
import { expectFunction } from "../core/checks.js";
import { GUARD, type Callback } from "../core/protocol.js";
import type { Holdings } from "./holdings.js";

/** The face that holdings show to the user. Its methods are closures, so they are bound. */
export class AsyncOwner {
  declare readonly [GUARD]: () => Holdings;
  declare readonly own: Holdings["own"];
  declare readonly borrow: (value: unknown) => unknown;
  declare readonly defer: (cleanup: unknown) => void;
  declare readonly release: Holdings["release"];
  declare readonly [Symbol.asyncDispose]: () => Promise<void>;
  #signal: AbortSignal | undefined;

  constructor(holdings: Holdings, grace: number) {
    holdings.grace = grace;
    this.own = (source, close, force) => holdings.own(source, close, force);
    this.borrow = (value) => value;
    this.defer = (cleanup) =>
      void holdings.own(expectFunction(cleanup, "A clean-up"), (callback) =>
        (callback as Callback)(),
      );
    this.release = (value) => holdings.release(value);
    this[Symbol.asyncDispose] = () => unwind(holdings, holdings);
    this[GUARD] = () => holdings;
  }

  get signal(): AbortSignal {
    return (this.#signal ??= newSignal(this[GUARD]()));
  }
}

export function invoke(callback: unknown): unknown {
  return (callback as Callback)();
}
