import type { Err as ErrResult, Ok as OkResult } from "../types/result.js";
import { refuse } from "./checks.js";
import { failure, unhandled } from "./errors.js";
import { Initializer } from "./initializer.js";
import { dropOnce, type Once } from "./once.js";
import { isDisposable, syncDisposer } from "./ownership.js";
import { RUN, type Place } from "./protocol.js";

class Ok<T> extends Initializer<T> {
  readonly ok = true;
  declare readonly value: T;
  /** The value, until it is disposed or has moved to whoever ran this as an initializer. */
  #owned: T | undefined;
  #disposal: Once | undefined;

  constructor(value: T) {
    super();
    this.value = this.#owned = value;
  }

  unwrap(): T {
    return this.value;
  }

  [RUN](place?: Place): T {
    const { value } = this;
    if (!this.#owned && isDisposable(value)) {
      refuse("This Result has moved or is disposed.");
    }
    place?.accept(value);
    this.#release();
    return value;
  }

  [Symbol.dispose](): void {
    syncDisposer(this.#owned)?.call(this.#release());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return dropOnce((this.#disposal ??= {}), this.#release());
  }

  #release(): T | undefined {
    const owned = this.#owned;
    this.#owned = undefined;
    return owned;
  }
}

class Err<E> extends Initializer<never> {
  readonly ok = false;
  declare readonly error: E;

  constructor(error: E) {
    super();
    this.error = error;
  }

  unwrap(): never {
    throw unhandled(this.error);
  }

  [RUN](): never {
    throw failure(this.error);
  }

  [Symbol.dispose](): void {}

  async [Symbol.asyncDispose](): Promise<void> {}
}

// See `take` in guard.ts.
for (const { prototype } of [Ok, Err]) Object.assign(prototype[Symbol.dispose], { [RUN]: true });

/**
 * A successful `Result`. It owns `value` until it is disposed or used as an initializer.
 *
 * @example
 * const parsePort = (text: string) => (/^\d+$/.test(text) ? ok(Number(text)) : err("EINVAL"));
 */
export function ok(): OkResult<void>;
export function ok<T>(value: T): OkResult<T>;
export function ok(value?: unknown): unknown {
  return new Ok(value);
}

/** A failed `Result`. In a field or from a step, it rolls the object back with a typed error. */
export function err<const E>(error: E): ErrResult<E>;
export function err(error: unknown): unknown {
  return new Err(error);
}
