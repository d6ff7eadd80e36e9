import type { NotInitializer, PinInit } from "../types/initializer.js";
import { asThrown } from "./errors.js";
import { Guard } from "./guard.js";
import type { Slot } from "./protocol.js";

/**
 * A stack of clean-ups, run newest first. `initFromClosure` hands one to its closure. `E` is the
 * error that the initializers given to it may fail with.
 *
 * @example
 * using guard = new DropGuard();
 * const file = guard.from(openSync(path, "r"), closeSync);
 * validate(file); // closes the file if it throws
 * guard.forget();
 */
export interface DropGuard<E = never> extends Disposable {
  /** Runs an initializer and owns its value. */
  from<T>(source: PinInit<T, E>): T;
  /** Owns a disposable. `null` and `undefined` pass. */
  from<T extends (Disposable & NotInitializer) | null | undefined>(source: T): T;
  /** Owns a value that has no dispose method. */
  from<T>(value: T, dispose: (value: T) => unknown): T;
  /** Adds a clean-up. */
  defer(cleanup: () => unknown): void;
  /** Disarms everything armed so far: none of it will be dropped. */
  forget(): void;
}

/** The face that a guard shows to hand-written code. */
export class GuardHandle {
  readonly #guard: Guard;

  constructor(guard: Guard) {
    this.#guard = guard;
  }

  from(source: unknown, dispose?: unknown): Slot {
    return this.#guard.from(source, dispose);
  }

  defer(cleanup: unknown): void {
    this.#guard.defer(cleanup);
  }

  forget(): void {
    this.#guard.forget();
  }

  [Symbol.dispose](): void {
    this.#guard.unwind();
  }
}

/** Makes a guard for the current scope. Bind it with `using`. */
export const DropGuard: new () => DropGuard = class DropGuard extends GuardHandle {
  constructor() {
    super(new Guard());
  }

  // No home stands behind this guard to receive an `err`.
  override from(source: unknown, dispose?: unknown): Slot {
    try {
      return super.from(source, dispose);
    } catch (error) {
      throw asThrown(error);
    }
  }
};
