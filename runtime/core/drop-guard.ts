import type { NotInitializer, PinInit, Refused } from "../types/initializer.js";
import { refuse } from "./checks.js";
import { asThrown } from "./errors.js";
import { Guard } from "./guard.js";
import { DROPPED, type SlotGuard } from "./protocol.js";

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
  // With four signatures the compiler prints only the last that has this many parameters.
  from(source: Refused<"If it is async, use asyncPinInit">): never;
  from(
    source: Refused<"If it can fail, name its error: DropGuard<E>. With no dispose method, pass a close function">,
  ): never;
  /** Adds a clean-up. */
  defer(cleanup: () => unknown): void;
  /** Disarms everything armed so far: none of it will be dropped. */
  forget(): void;
}

export function expectOpen(guard: SlotGuard, offered?: unknown): SlotGuard {
  return guard.state === DROPPED
    ? refuse("This guard is disposed. Make a new one.", offered)
    : guard;
}

/** The face that a guard shows to hand-written code. */
export class GuardHandle {
  readonly #guard: SlotGuard;

  constructor(guard: SlotGuard) {
    this.#guard = guard;
  }

  from(source: unknown, dispose?: unknown): unknown {
    return expectOpen(this.#guard, source).from(source, dispose);
  }

  defer(cleanup: unknown): void {
    expectOpen(this.#guard, cleanup).defer(cleanup);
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
  override from(source: unknown, dispose?: unknown): unknown {
    try {
      return super.from(source, dispose);
    } catch (error) {
      throw asThrown(error);
    }
  }
} as unknown as new () => DropGuard;
