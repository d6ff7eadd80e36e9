import { graceOf } from "../async/deadline.js";
import { signalOf } from "../core/checks.js";
import { GUARD, type RunOptions } from "../core/protocol.js";
import type { AsyncInitOptions } from "../types/home.js";
import type { Own, OwnerBase } from "../types/own.js";
import { Holdings } from "./holdings.js";

/**
 * Owns things for as long as it lives, and closes them one at a time, newest first. Its methods
 * are bound. Its disposal is final: whatever it is offered later is closed and refused.
 *
 * @example
 * await using owner = new Owner({ grace: 5000 });
 * const log = await owner.own(open("app.log", "a"));
 */
export interface Owner extends OwnerBase, AsyncDisposable {
  /**
   * Owns a disposable, what an initializer builds, or what a promise gives, and returns that: in
   * a promise, if it has to be awaited. `close` is for a value with no dispose method, and `force`
   * is called if closing outlasts the grace.
   */
  readonly own: Own;
  /** Adds a clean-up. */
  readonly defer: (cleanup: () => unknown) => void;
  /** Closes one value now. One that is not held, or no longer, is left alone. */
  readonly release: (value: unknown) => Promise<void>;
  readonly [Symbol.asyncDispose]: () => Promise<void>;
}

/** The face that holdings show to the user. */
export class OwnerHandle {
  declare [GUARD]: () => Holdings;

  constructor(options?: RunOptions, holdings = new Holdings(graceOf(options), signalOf(options))) {
    const self = this as Record<PropertyKey, unknown>;
    self.own = (source: unknown, close: unknown, force: unknown) =>
      holdings.own(source, close, force);
    self.borrow = (value: unknown) => value;
    self.defer = (cleanup: unknown) => holdings.defer(cleanup);
    self.release = (value: unknown) => holdings.release(value);
    self[Symbol.dispose] = () => void holdings.dispose(true);
    self[Symbol.asyncDispose] = () => holdings.dispose();
    this[GUARD] = () => holdings;
  }

  get signal(): AbortSignal {
    return this[GUARD]().signal;
  }
}

/** Makes an owner. If `signal` aborts, it stops taking things; closing them is left to its disposal. */
export const Owner = OwnerHandle as unknown as new (options?: AsyncInitOptions) => Owner;
