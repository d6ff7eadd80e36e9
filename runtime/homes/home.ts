import type { Place, RunOptions } from "../core/protocol.js";
import type { Handles, InPlaceInit } from "../types/home.js";
import { runAsyncOrThrow, runAsyncToResult, runOrThrow, runToResult, type Wrap } from "./run.js";

/** The methods of `InPlaceInit`, for a home that builds in `place` and gives out `wrap(value)`. */
export function home<Gives extends keyof Handles<unknown> = "value">(
  place?: Place,
  wrap?: Wrap,
): InPlaceInit<Gives>;
export function home(place?: Place, wrap?: Wrap): object {
  const pinInit = wrap
    ? (initializer: unknown): unknown => wrap(runOrThrow(initializer, place))
    : (initializer: unknown): unknown => runOrThrow(initializer, place);
  const tryPinInit = (initializer: unknown): unknown => runToResult(initializer, place, wrap);
  return {
    pinInit,
    init: pinInit,
    tryPinInit,
    tryInit: tryPinInit,
    asyncPinInit: (initializer: unknown, options?: RunOptions): Promise<unknown> =>
      runAsyncOrThrow(initializer, options, place, wrap),
    tryAsyncPinInit: (initializer: unknown, options?: RunOptions): Promise<unknown> =>
      runAsyncToResult(initializer, options, place, wrap),
  };
}
