import type { Err as ErrResult, Ok as OkResult } from "../types/result.js";
import { failure, unhandled } from "./errors.js";
import { Initializer } from "./initializer.js";
import { dropAsync, syncDisposer } from "./ownership.js";
import { RUN, type Place, type Slot } from "./protocol.js";

class Ok extends Initializer {
  readonly ok = true;
  readonly value: unknown;
  /** False once the value is disposed or has moved to whoever ran this as an initializer. */
  #owns = true;

  constructor(value: unknown) {
    super();
    this.value = value;
  }

  unwrap(): unknown {
    return this.value;
  }

  [RUN](place?: Place): unknown {
    const value = place ? place.accept(this.value) : this.value;
    this.#owns = false;
    return value;
  }

  [Symbol.dispose](): void {
    if (!this.#owns) return;
    const dispose = syncDisposer(this.value);
    this.#owns = false;
    dispose?.call(this.value);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (!this.#owns) return;
    this.#owns = false;
    await dropAsync(this.value);
  }
}

class Err extends Initializer {
  readonly ok = false;
  readonly error: unknown;

  constructor(error: unknown) {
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

// See `take` in internal.ts.
for (const { prototype } of [Ok, Err]) (prototype[Symbol.dispose] as Slot)[RUN] = true;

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
export function err<const E>(error: E): ErrResult<E> {
  return new Err(error) as Slot;
}
