import { describe, failure } from "./errors.js";
import { RUN, type Runnable, type Slot } from "./protocol.js";

export type Callback = (this: Slot, ...values: Slot[]) => unknown;

export function isInitializer(value: Slot): value is Runnable {
  return typeof value?.[RUN] === "function";
}

export function isThenable(value: Slot): value is PromiseLike<unknown> {
  return typeof value?.then === "function";
}

export function isAsyncFunction(callback: Slot): boolean {
  return callback[Symbol.toStringTag] === "AsyncFunction";
}

export function expectInitializer(value: Slot): Runnable {
  return typeof value?.[RUN] === "function" ? value : refuseNonInitializer(value);
}

function refuseNonInitializer(value: unknown): never {
  if (isThenable(value)) refuseAsync("A promise for an initializer", value);
  throw new TypeError(
    `Expected an initializer, got ${describe(value)}. Make one with pinInit(…) or fromValue(…).`,
  );
}

export function expectFunction(value: unknown, role: string): Callback {
  if (typeof value === "function") return value as Callback;
  throw new TypeError(`${role} must be a function, got ${describe(value)}.`);
}

/** Refuses an `async` function before it starts work that nothing would wait for. */
export function expectSyncFunction(value: unknown, role: string, cause?: unknown): Callback {
  if (isAsyncFunction(expectFunction(value, role))) refuseAsync(role, cause);
  return value as Callback;
}

/** `cause` is the promise or resource in question, so that the caller can still finish with it. */
export function refuseAsync(what: string, cause?: unknown): never {
  // The error below reports the mistake; a later rejection must not also end the process.
  if (isThenable(cause)) cause.then(undefined, () => {});
  throw new TypeError(
    `${what} is async, but nothing here can wait for it. ` +
      "Use AsyncPinData, asyncPinInit and `await using`.",
    cause === undefined ? undefined : { cause },
  );
}

export function refusePromise(returned: unknown, role: string): void {
  if (returned !== undefined && isThenable(returned)) refuseAsync(role, returned);
}

export function refuseUndisposable(source: unknown): never {
  throw new TypeError(
    `from() got ${describe(source)}, which has no dispose method. ` +
      "Write from(value, (v) => v.close()), or leave from() out for plain data.",
  );
}

/** Ends the run if a step returned an `err`. */
export function raiseErr(returned: Slot): void {
  if (isInitializer(returned) && (returned as Slot).ok === false) {
    throw failure((returned as Slot).error);
  }
}

export function finishStep(returned: unknown, role: string): void {
  refusePromise(returned, role);
  raiseErr(returned);
}
