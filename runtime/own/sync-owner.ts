import { expectSyncFunction } from "../core/checks.js";
import { GUARD } from "../core/protocol.js";
import { invoke } from "./async-owner.js";
import type { SyncHoldings } from "./sync-holdings.js";

/** The face that synchronous holdings show to the user. */
export class SyncOwner {
  declare readonly [GUARD]: () => SyncHoldings;
  declare readonly own: SyncHoldings["own"];
  declare readonly borrow: (value: unknown) => unknown;
  declare readonly defer: (cleanup: unknown) => void;
  declare readonly release: SyncHoldings["release"];
  declare readonly [Symbol.dispose]: () => void;

  constructor(holdings: SyncHoldings) {
    this.own = (source, close) => holdings.own(source, close);
    this.borrow = (value) => value;
    this.defer = (cleanup) => void holdings.own(expectSyncFunction(cleanup, "A clean-up"), invoke);
    this.release = (value) => holdings.release(value);
    this[Symbol.dispose] = () => holdings.dispose();
    this[GUARD] = () => holdings;
  }

  get signal(): AbortSignal {
    return this[GUARD]().signal;
  }
}
