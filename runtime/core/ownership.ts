import { refuseAsync } from "./checks.js";
import { addError, describe, raise } from "./errors.js";
import { attempt } from "./eventually.js";
import type { Callback, Unchecked } from "./protocol.js";

type Held = Partial<Disposable & AsyncDisposable> | null | undefined;

/** The method that `await using` would call. */
export function disposerOf(value: unknown): unknown {
  return (value as Unchecked)?.[Symbol.asyncDispose] ?? (value as Unchecked)?.[Symbol.dispose];
}

export function isDisposable(value: unknown): boolean {
  return typeof disposerOf(value) === "function";
}

/** The dispose method of a value, if any. One that only has an async method is refused. */
export function syncDisposer(value: unknown): Callback | undefined {
  const dispose = (value as Unchecked)?.[Symbol.dispose];
  if (typeof dispose === "function") return dispose as Callback;
  if (isDisposable(value)) refuseAsync(`Disposing ${describe(value)}`, value);
  return undefined;
}

export function drop(value: unknown): void {
  syncDisposer(value)?.call(value);
}

/** Disposes as `await using` does, which ignores what a synchronous method returns. */
export function dropEventually(value: unknown): unknown {
  return (value as Held)?.[Symbol.asyncDispose]
    ? (value as AsyncDisposable)[Symbol.asyncDispose]()
    : void (value as Held)?.[Symbol.dispose]?.();
}

/** Drops a finished value because of `error`, and throws that, or rejects if `dispose` waits. */
export function abandon(
  value: unknown,
  error: unknown,
  dispose: (value: unknown) => unknown = drop,
): never {
  return attempt(
    () => dispose(value),
    () => raise(error),
    (dropError) => raise(addError({ error }, dropError).error),
  ) as never;
}
