import { expectSyncFunction } from "../core/checks.js";
import { GUARD } from "../core/protocol.js";
import { invoke } from "./async-owner.js";
import type { SyncHoldings } from "./sync-holdings.js";

/** The face that synchronous holdings show to the user. `AsyncOwner` says why it is built so. */
export class SyncOwner {
  declare readonly [GUARD]: () => SyncHoldings;
  declare readonly own: SyncHoldings["own"];
  declare readonly borrow: (value: unknown) => unknown;
  declare readonly defer: (cleanup: unknown) => void;
  declare readonly release: SyncHoldings["release"];
  declare readonly [Symbol.dispose]: () => void;

  constructor(holdings: SyncHoldings) {
    const own: this["own"] = (source, close) => holdings.own(source, close);
    const defer = (cleanup: unknown): void =>
      void holdings.own(expectSyncFunction(cleanup, "A clean-up"), invoke);
    const release: this["release"] = (value) => holdings.release(value);
    const dispose = (): void => holdings.dispose();
    const inside = (): SyncHoldings => holdings;
    this.own = own;
    this.borrow = borrow;
    this.defer = defer;
    this.release = release;
    this[Symbol.dispose] = dispose;
    this[GUARD] = inside;
  }

  get signal(): AbortSignal {
    return this[GUARD]().signal;
  }
}

function borrow(value: unknown): unknown {
  return value;
}
