// For code that waits only where it has to, and is synchronous otherwise.
import { isThenable } from "./checks.js";
import { raise } from "./errors.js";
import type { Eventually } from "./protocol.js";

/** Calls `action`, and then one of the callbacks: at once, unless `action` gives a promise. */
export function attempt<T, R>(
  action: () => T | PromiseLike<T>,
  onValue: (value: T) => Eventually<R>,
  onError: (error: unknown) => Eventually<R> = raise,
): Eventually<R> {
  let outcome: T | PromiseLike<T>;
  try {
    outcome = action();
    if (isThenable(outcome)) return Promise.resolve(outcome).then(onValue, onError);
  } catch (error) {
    return onError(error);
  }
  return onValue(outcome);
}
