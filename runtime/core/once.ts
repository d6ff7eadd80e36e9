import { dropEventually } from "./ownership.js";
import { RUN_ASYNC, type Limit } from "./protocol.js";

/**
 * An async disposal: it happens once, and whoever asks again waits for its end. `{}` is a new one.
 * Invariant: it never waits for itself, as far as the call stack shows who asks.
 */
export interface Once {
  begun?: boolean;
  ended?: boolean;
  /** The disposal that waits for this one. */
  caller?: Once | undefined;
  /** The limit on the clean-up in progress, which a disposal that it starts inherits. */
  limit?: Limit | undefined;
  /** What those who asked again wait for, and what ends that. */
  promise?: Promise<void>;
  resolve?: () => void;
}

/**
 * Its `caller` is the disposal whose clean-up is being called right now. All copies of the package
 * share it, and so the meaning of `caller` and `limit`. A key of its own would only add bytes.
 */
export const current: Once = ((globalThis as Record<symbol, Once>)[RUN_ASYNC] ??= {});

/** True the first time only. That caller does the work, and calls `end`. */
export function begin(once: Once): boolean {
  if (once.begun) return false;
  once.begun = true;
  once.limit ??= current.caller?.limit;
  once.caller ??= current.caller;
  return true;
}

export function end(once: Once): void {
  once.ended = true;
  once.caller = undefined;
  once.resolve?.();
}

/** Whether `once` waits for the clean-up that is being called right now. */
export function isReentered(once: Once): boolean {
  let outer = current.caller;
  while (outer && outer !== once) outer = outer.caller;
  return outer === once;
}

export async function wait(once: Once): Promise<void> {
  if (once.ended || isReentered(once)) return;
  // Others may be waiting already. A chain has room for one more at its far end.
  let last = once;
  while (last.caller) last = last.caller;
  if (!isReentered(last)) last.caller = current.caller;
  await (once.promise ??= new Promise((resolve) => (once.resolve = resolve)));
}

/** Calls a clean-up as part of `once`. */
export function call<A, R>(once: Once, cleanup: (argument: A) => R, argument?: A): R {
  const outer = current.caller;
  current.caller = once;
  try {
    return cleanup(argument as A);
  } finally {
    current.caller = outer;
  }
}

/** The whole of a disposal that has one value to drop. */
export async function dropOnce(once: Once, value: unknown): Promise<void> {
  if (!begin(once)) return wait(once);
  try {
    await call(once, dropEventually, value);
  } finally {
    end(once);
  }
}
