// The four ways to run an initializer. Every home is a thin layer over these.
import { expectInitializer, isThenable } from "../core/checks.js";
import { asThrown, describe, isFailure } from "../core/errors.js";
import { abandonAsync } from "../core/ownership.js";
import {
  RUN,
  RUN_ASYNC,
  type Place,
  type Runnable,
  type Signal,
  type Slot,
  type Then,
} from "../core/protocol.js";
import { err, ok } from "../core/result.js";

/** Puts a finished value into the handle that its home gives out. */
export type Wrap = (value: Slot) => unknown;

export interface RunOptions {
  readonly signal?: Signal | undefined;
}

export function runOrThrow(initializer: unknown, place?: Place): Slot {
  try {
    return expectInitializer(initializer)[RUN](place);
  } catch (error) {
    throw asThrown(error);
  }
}

export function runToResult(initializer: unknown, place?: Place, wrap?: Wrap): Slot {
  try {
    const value: unknown = expectInitializer(initializer)[RUN](place);
    return ok(wrap ? wrap(value) : value);
  } catch (error) {
    return toErr(error);
  }
}

export function runAsyncOrThrow(
  initializer: unknown,
  options?: RunOptions,
  place?: Place,
  wrap?: Wrap,
): Promise<Slot> {
  return runAsync(initializer, options, place, wrap ?? unlessThenable, rethrow);
}

export function runAsyncToResult(
  initializer: unknown,
  options?: RunOptions,
  place?: Place,
  wrap?: Wrap,
): Promise<Slot> {
  return runAsync(initializer, options, place, (value) => ok(wrap ? wrap(value) : value), toErr);
}

export function signalOf(options: RunOptions | undefined): Signal | undefined {
  const signal = options?.signal;
  // A bare signal in place of the options would otherwise be ignored without a word.
  if (signal ? !signal.addEventListener : (options as Slot)?.addEventListener) {
    throw new TypeError("Pass an AbortSignal as { signal }.");
  }
  return signal;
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
    if (signal?.aborted) throw signal.reason;
    return (runnable.runThen ?? runThen).call(runnable, place, signal, deliver, recover);
  } catch (error) {
    return Promise.reject(error);
  }
}

async function runThen(
  this: Runnable,
  place: Place | undefined,
  signal: Signal | undefined,
  deliver: Then,
  recover: Then,
): Promise<unknown> {
  try {
    const { value } = await this[RUN_ASYNC](place, signal);
    return signal?.aborted ? abandonAsync(value, signal.reason) : deliver(value);
  } catch (error) {
    return recover(error);
  }
}

function unlessThenable(value: unknown): unknown {
  if (!isThenable(value)) return value;
  const problem = `A promise cannot deliver ${describe(value)}, which has a then method.`;
  return abandonAsync(value, new TypeError(`${problem} Use tryAsyncPinInit.`));
}

export function toErr(error: unknown): Slot {
  if (isFailure(error)) return err(error.error);
  throw error;
}

function rethrow(error: unknown): never {
  throw asThrown(error);
}
