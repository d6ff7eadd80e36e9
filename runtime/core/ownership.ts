import { refuseAsync, type Callback } from "./checks.js";
import { addError, describe } from "./errors.js";
import type { Slot } from "./protocol.js";

/** The dispose method of a value, if any. One that only has an async method is refused. */
export function syncDisposer(value: Slot): Callback | undefined {
  const dispose: unknown = value?.[Symbol.dispose];
  if (typeof dispose === "function") return dispose as Callback;
  if (isDisposable(value)) refuseAsync(`Disposing ${describe(value)}`, value);
  return undefined;
}

export function asyncDisposer(value: Slot): Callback | undefined {
  const dispose: unknown = value?.[Symbol.asyncDispose] ?? value?.[Symbol.dispose];
  return typeof dispose === "function" ? (dispose as Callback) : undefined;
}

export function isDisposable(value: unknown): boolean {
  return asyncDisposer(value) !== undefined;
}

export function drop(value: unknown): void {
  syncDisposer(value)?.call(value);
}

export async function dropAsync(value: unknown): Promise<void> {
  await asyncDisposer(value)?.call(value);
}

/** Drops a finished value because of `error`, and throws that. */
export function abandon(value: unknown, error: unknown): never {
  try {
    drop(value);
  } catch (dropError) {
    throw addError({ error }, dropError).error;
  }
  throw error;
}

export async function abandonAsync(value: unknown, error: unknown): Promise<never> {
  try {
    await dropAsync(value);
  } catch (dropError) {
    throw addError({ error }, dropError).error;
  }
  throw error;
}
