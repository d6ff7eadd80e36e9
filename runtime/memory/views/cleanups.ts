import { addError } from "../../core/errors.js";
import type { Thrown } from "../../core/protocol.js";

/** One entry of a stack of clean-ups: `dispose` is called with `value` as `this`. */
export interface Cleanup {
  readonly value: unknown;
  readonly dispose: (this: unknown) => unknown;
  readonly older: Cleanup | undefined;
}

/** Runs `action`, and adds what it throws to the errors so far. */
export function attempt(thrown: Thrown | undefined, action: () => unknown): Thrown | undefined {
  try {
    action();
    return thrown;
  } catch (error) {
    return addError(thrown, error);
  }
}

/** Runs every clean-up, newest first. */
export function runCleanups(newest: Cleanup, thrown: Thrown | undefined): Thrown | undefined {
  for (let entry: Cleanup | undefined = newest; entry !== undefined; entry = entry.older) {
    const { dispose, value } = entry;
    thrown = attempt(thrown, () => dispose.call(value));
  }
  return thrown;
}
