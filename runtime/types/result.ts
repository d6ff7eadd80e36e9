import type { ErrIn, IfAsync, Init, Refused } from "./initializer.js";

export type { ErrIn, IfAsync };

/** A success. It is an initializer for its value, and disposing it disposes that value. */
export interface Ok<out T> extends Init<T>, Disposable, AsyncDisposable {
  readonly ok: true;
  readonly value: T;
  /** Returns the value. */
  unwrap(): T;
}

/** A failure. It is an initializer that fails with its error. */
export interface Err<out E> extends Init<never, E>, Disposable, AsyncDisposable {
  readonly ok: false;
  readonly error: E;
  /** Throws the error, or an `Error` with it as the `cause` if it is not one. */
  unwrap(): never;
}

/** A value or a typed error. Check `.ok` to tell which. */
export type Result<T, E> = Ok<T> | Err<E>;

export type SyncStep<R> = IfAsync<
  R,
  Refused<"Nothing can wait for a promise here: make this function synchronous">,
  R
>;
