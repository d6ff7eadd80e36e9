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

// Advice for an initializer that a home refuses.
export type MayFail =
  "If it can fail, use the try… form of this call; if it is async, the async… form";
export type MayFailOrPinned = "If it can fail, use tryInit; if it is pinned, use pinInit";
export type AsyncMayFail = "If it can fail, use the try… form of this call";
export type MayWait = "If it is async, use an async… home";
export type NotSameClass = "This needs a synchronous initializer for the same class";
export type NotMovable = "This needs a movable initializer for the same class: use init or tryInit";

/** What each kind of home gives for a `T`. A home with a handle of its own adds that here. */
export interface Handles<T> {
  value: T;
}

/** A home: something that gives an initializer its slot. `Gives` is the handle it returns. */
export interface InPlaceInit<Gives extends keyof Handles<unknown> = "value"> {
  /** Runs an initializer that has no typed error. */
  pinInit<T>(initializer: PinInit<T> | Refused<MayFail>): Handles<T>[Gives];
  /** Runs a movable initializer that has no typed error. */
  init<T>(initializer: Init<T> | Refused<MayFailOrPinned>): Handles<T>[Gives];
  /** Runs an initializer and returns its typed error, if any, in a `Result`. */
  tryPinInit<T, E = never>(
    initializer: PinInit<T, E> | Refused<MayWait>,
  ): Result<Handles<T>[Gives], E>;
  /** `tryPinInit` for a movable initializer. */
  tryInit<T, E = never>(
    initializer: Init<T, E> | Refused<NotMovable>,
  ): Result<Handles<T>[Gives], E>;
  /** Runs an initializer that may wait. */
  asyncPinInit<T>(
    initializer: AsyncPinInit<T> | Refused<AsyncMayFail>,
    options?: AsyncInitOptions,
  ): Promise<Handles<T>[Gives]>;
  /** `asyncPinInit`, with a typed error returned in a `Result`. */
  tryAsyncPinInit<T, E = never>(
    initializer: AsyncPinInit<T, E>,
    options?: AsyncInitOptions,
  ): Promise<Result<Handles<T>[Gives], E>>;
}
