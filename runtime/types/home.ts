import type { AsyncPinInit, Init, PinInit, Refused } from "./initializer.js";
import type { Result } from "./result.js";

declare global {
  // Lets these declarations load in a project that has neither the DOM's nor Node's types.
  interface AbortSignal {}
}

/** The options of an async home. */
export interface AsyncInitOptions {
  /** Aborts the run and rolls it back. It has no effect once the run has succeeded. */
  readonly signal?: AbortSignal | undefined;
  /**
   * Once a rollback or a disposal has begun, the longest wait for any one clean-up or acquisition,
   * in milliseconds. Nested initializers inherit it. Default: no limit.
   */
  readonly grace?: number | undefined;
}

// Advice for what a home refuses. The value `T` is `unknown` if that is no initializer at all.
type Either<T, Advice> = unknown extends T
  ? "Pass an initializer, such as pinInit(Class, { … }). If it is a promise, await it"
  : Advice;
export type MayFail<T = never> = Either<
  T,
  "If it can fail, use the try… form; if it is async, the async… form"
>;
export type MayFailOrPinned<T = never> = Either<
  T,
  "If it can fail, use tryInit; if it is pinned, use pinInit"
>;
export type AsyncMayFail<T = never> = Either<T, "If it can fail, use the try… form">;
export type MayWait<T = never> = Either<T, "If it is async, use an async… home">;
export type MayBePinned<T = never> = Either<T, "If it is pinned, use tryPinInit">;
export type NoInitializer = Either<unknown, never>;
export type NotSameClass = "This needs a synchronous initializer for the same class";
export type NotMovable = "This needs a movable initializer for the same class: use init or tryInit";

/** What each kind of home gives for a `T`. A home with a handle of its own adds that here. */
export interface Handles<T> {
  value: T;
}

/** A home: something that gives an initializer its slot. `Gives` is the handle it returns. */
export interface InPlaceInit<Gives extends keyof Handles<unknown> = "value"> {
  /** Runs an initializer that has no typed error. */
  pinInit<T>(initializer: PinInit<T> | Refused<MayFail<T>>): Handles<T>[Gives];
  /** Runs a movable initializer that has no typed error. */
  init<T>(initializer: Init<T> | Refused<MayFailOrPinned<T>>): Handles<T>[Gives];
  /** Runs an initializer and returns its typed error, if any, in a `Result`. */
  tryPinInit<T, E = never>(
    initializer: PinInit<T, E> | Refused<MayWait<T>>,
  ): Result<Handles<T>[Gives], E>;
  /** `tryPinInit` for a movable initializer. */
  tryInit<T, E = never>(
    initializer: Init<T, E> | Refused<MayBePinned<T>>,
  ): Result<Handles<T>[Gives], E>;
  /** Runs an initializer that may wait. */
  asyncPinInit<T>(
    initializer: AsyncPinInit<T> | Refused<AsyncMayFail<T>>,
    options?: AsyncInitOptions,
  ): Promise<Handles<T>[Gives]>;
  /** `asyncPinInit`, with a typed error returned in a `Result`. */
  tryAsyncPinInit<T, E = never>(
    initializer: AsyncPinInit<T, E> | Refused<NoInitializer>,
    options?: AsyncInitOptions,
  ): Promise<Result<Handles<T>[Gives], E>>;
}
