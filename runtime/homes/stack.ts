import type {
  AsyncInitOptions,
  MayFail,
  AsyncMayFail,
  MayWait,
  NoInitializer,
} from "../types/home.js";
import type { AsyncPinInit, PinInit, Refused } from "../types/initializer.js";
import type { Result } from "../types/result.js";
import { runAsyncOrThrow, runAsyncToResult, runOrThrow, runToResult } from "./run.js";

/**
 * Builds a value for the current scope. It must initialize a `using` declaration.
 *
 * @example
 * using counter = stackPinInit(CMutex.new(0));
 */
export function stackPinInit<T>(initializer: PinInit<T> | Refused<MayFail<T>>): T {
  return runOrThrow(initializer);
}

/**
 * `stackPinInit` for an initializer that can fail. Disposing the `Result` disposes its value.
 *
 * @example
 * using result = stackTryPinInit(Config.parse(text));
 * if (result.ok) start(result.value);
 */
export function stackTryPinInit<T, E = never>(
  initializer: PinInit<T, E> | Refused<MayWait<T>>,
): Result<T, E> {
  return runToResult(initializer);
}

/**
 * `stackPinInit` for an async initializer.
 *
 * @example
 * await using service = await stackAsyncPinInit(Service.new(), { signal });
 */
export function stackAsyncPinInit<T>(
  initializer: AsyncPinInit<T> | Refused<AsyncMayFail<T>>,
  options?: AsyncInitOptions,
): Promise<T> {
  return runAsyncOrThrow(initializer, options);
}

/** `stackAsyncPinInit` for an initializer that can fail. Bind the `Result` with `await using`. */
export function stackTryAsyncPinInit<T, E = never>(
  initializer: AsyncPinInit<T, E> | Refused<NoInitializer>,
  options?: AsyncInitOptions,
): Promise<Result<T, E>> {
  return runAsyncToResult(initializer, options);
}
