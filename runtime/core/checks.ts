import { describe, failure } from "./errors.js";
import { FAILURE, RUN, type Callback, type Runnable } from "./protocol.js";
import type { RunOptions, Signal, Unchecked } from "./protocol.js";

export type { Callback };

/** A mock or a remote stub has every method. No real value has anything under the key `FAILURE`. */
export function isInitializer(value: unknown): value is Runnable {
  return typeof (value as Unchecked)?.[RUN] === "function" && !(value as Unchecked)![FAILURE];
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Unchecked)?.then === "function";
}

export function isAsyncFunction(callback: unknown): boolean {
  return (callback as Unchecked)?.[Symbol.toStringTag] === "AsyncFunction";
}

/** `cause` is the resource or promise that is refused, so that the caller can still close it. */
export function refuse(message: string, cause?: unknown): never {
  throw new TypeError(message, cause === undefined ? cause : { cause });
}

export function expectInitializer(value: unknown): Runnable {
  if (isInitializer(value)) return value;
  refusePromise(value, "This initializer");
  return refuse(`Expected an initializer, got ${describe(value)}. Use fromValue().`, value);
}

export function expectFunction(value: unknown, role: string, cause?: unknown): Callback {
  if (typeof value === "function") return value as Callback;
  return refuse(`${role} must be a function, got ${describe(value)}.`, cause);
}

/** Refuses an `async` function before it starts work that nothing would wait for. */
export function expectSyncFunction(value: unknown, role: string, cause?: unknown): Callback {
  return isAsyncFunction(value) ? refuseAsync(role, cause) : expectFunction(value, role, cause);
}

export function refuseAsync(what: string, cause?: unknown): never {
  // The error below reports the mistake; a later rejection must not also end the process.
  if (isThenable(cause)) cause.then(undefined, () => {});
  return refuse(`${what} is async. Use asyncPinInit and await using.`, cause);
}

export function refusePromise(returned: unknown, role: string): void {
  if (returned && isThenable(returned)) refuseAsync(role, returned);
}

export function refuseUndisposable(source: unknown): never {
  return refuse(`${describe(source)} has no dispose method. Use from(value, close).`, source);
}

/** The same for `own`. */
export function refuseToOwn(source: unknown): never {
  return refuse(`${describe(source)} has no dispose method. Use own(value, close).`, source);
}

type Outcome = { readonly ok?: unknown; readonly error?: unknown };

/** Ends the run if a step returned an `err`. */
export function raiseErr(returned: unknown): void {
  if (isInitializer(returned) && (returned as Outcome).ok === false)
    throw failure((returned as Outcome).error);
}

export function finishStep(returned: unknown, role: string): void {
  refusePromise(returned, role);
  raiseErr(returned);
}

export function signalOf(options: RunOptions | undefined): Signal | undefined {
  const signal = options?.signal;
  // A bare signal in place of the options would otherwise be ignored without a word.
  if (signal ? !signal.addEventListener : (options as Unchecked)?.addEventListener) {
    refuse("Pass an AbortSignal as { signal }.");
  }
  return signal;
}

export function throwIfAborted(signal: Signal | undefined): void {
  if (signal?.aborted) throw signal.reason;
}
