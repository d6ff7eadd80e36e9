// The four ways to run an initializer. Every home is a thin layer over these.
import { expectInitializer, isThenable, signalOf, throwIfAborted } from "../core/checks.js";
import { asThrown, describe, isFailure, raise } from "../core/errors.js";
import { abandon, dropEventually } from "../core/ownership.js";
import { RUN, RUN_ASYNC, type Place } from "../core/protocol.js";
import type { RunOptions, Then } from "../core/protocol.js";
import { Recipe } from "../core/recipe.js";
import { err, ok } from "../core/result.js";
import type { Err, Result } from "../types/result.js";

export { signalOf };

/** Puts a finished value into the handle that its home gives out. */
export type Wrap = (value: unknown) => unknown;

export function runOrThrow<T>(initializer: unknown, place?: Place): T {
  if (initializer instanceof Recipe && !place) {
    return initializer[RUN](place, asThrown) as T;
  }
  try {
    return expectInitializer(initializer)[RUN](place) as T;
  } catch (error) {
    throw asThrown(error);
  }
}

export function runToResult<T, E>(initializer: unknown, place?: Place, wrap?: Wrap): Result<T, E> {
  try {
    const value = expectInitializer(initializer)[RUN](place);
    return ok((wrap ? wrap(value) : value) as T);
  } catch (error) {
    return toErr(error);
  }
}

export function runAsyncOrThrow<T>(
  initializer: unknown,
  options?: RunOptions,
  place?: Place,
  wrap: Wrap = deliverable,
): Promise<T> {
  return runAsync(initializer, options, place, wrap, rethrow) as Promise<T>;
}

export function runAsyncToResult<T, E>(
  initializer: unknown,
  options?: RunOptions,
  place?: Place,
  wrap?: Wrap,
): Promise<Result<T, E>> {
  const deliver = (value: unknown): unknown => ok(wrap ? wrap(value) : value);
  return runAsync(initializer, options, place, deliver, toErr) as Promise<Result<T, E>>;
}

function runAsync(
  initializer: unknown,
  options: RunOptions | undefined,
  place: Place | undefined,
  deliver: Then,
  recover: Then,
): Promise<unknown> {
  try {
    const runnable = expectInitializer(initializer);
    const signal = signalOf(options);
    throwIfAborted(signal);
    // One that is synchronous needs no driver, but its `chain` steps may still wait.
    return (
      runnable.drive?.(place, options, deliver, recover) ??
      (async () => runnable[RUN_ASYNC](place, signal))().then(
        ({ value }) =>
          signal?.aborted ? abandon(value, signal.reason, dropEventually) : deliver(value),
        recover,
      )
    );
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Drops and refuses a value that a promise would take for another promise. */
export function deliverable(value: unknown): unknown {
  if (!isThenable(value)) return value;
  return abandon(
    value,
    new TypeError(`${describe(value)} has a then method. Use tryAsyncPinInit.`, { cause: value }),
    dropEventually,
  );
}

export function toErr<E>(error: unknown): Err<E> {
  return isFailure(error) ? err(error.error as E) : raise(error);
}

function rethrow(error: unknown): never {
  throw asThrown(error);
}
