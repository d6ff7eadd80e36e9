import { addError, errorIn, peek } from "../core/errors.js";
import type { Thrown } from "../core/protocol.js";
import { Cancellation } from "./cancellation.js";

/**
 * One run of an initializer, shared by all that are nested in it: they fail together. It holds
 * what the home will report, which is the first failure in time and every clean-up's error.
 */
export class Run extends Cancellation {
  declare thrown: Thrown | undefined;
  /** True if the abort is only a disposal, and so no error. */
  declare orderly: boolean | undefined;
  /** The layers of errors that have been looked at. A chain may come twice, or be a circle. */
  declare known: Set<unknown> | undefined;

  /** Aborts for the first failure. A later one is an echo, but its clean-ups' errors are news. */
  fail(error: unknown): unknown {
    if (this.aborted) {
      this.thrown ??= { error: this.reason };
      this.keepCleanupErrors(error);
    } else {
      this.thrown = { error };
      this.abort(() => errorIn(error));
    }
    return this.reason;
  }

  keepCleanupErrors(layer: unknown): void {
    const known = (this.known ??= new Set([this.reason]));
    const errors: unknown[] = [];
    while (peek(layer, "name") === "SuppressedError" && !known.has(layer)) {
      known.add(layer);
      errors.push(peek(layer, "error"));
      layer = peek(layer, "suppressed");
    }
    for (const error of errors.reverse()) this.report(error);
  }

  /** Adds an error that has come up while stopping. */
  report(error: unknown): void {
    if (!this.orderly) this.thrown ??= { error: this.reason };
    this.thrown = addError(this.thrown, error);
  }
}
