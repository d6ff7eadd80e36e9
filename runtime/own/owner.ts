import { graceOf } from "../async/deadline.js";
import { signalOf } from "../core/checks.js";
import type { RunOptions } from "../core/protocol.js";
import type { AsyncInitOptions } from "../types/home.js";
import type { OwnerMembers } from "../types/own.js";
import { AsyncOwner } from "./async-owner.js";
import { Holdings } from "./holdings.js";

/**
 * Owns things for as long as it lives, and closes them one at a time, newest first. Its methods
 * are bound. Its disposal is final: whatever it is offered later is closed and refused.
 *
 * @example
 * await using owner = new Owner({ grace: 5000 });
 * const log = await owner.own(open("app.log", "a"));
 */
export interface Owner extends OwnerMembers {}

/** Makes an owner. If `signal` aborts, it takes nothing more; closing is left to its disposal. */
export const Owner = class Owner extends AsyncOwner {
  constructor(options?: RunOptions) {
    const signal = signalOf(options);
    const run = new Holdings();
    super(run, graceOf(options));
    if (!signal) return;
    // Not as the run's parent, whose abort is a failure that the disposal would report.
    const stop = (): void => run.abort(signal.reason);
    signal.addEventListener("abort", stop);
    run.addEventListener("abort", () => signal.removeEventListener("abort", stop));
    if (signal.aborted) stop();
  }
} as unknown as new (options?: AsyncInitOptions) => Owner;
