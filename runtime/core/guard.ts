import { expectSyncFunction, finishStep, isInitializer, refuse } from "./checks.js";
import { refusePromise, refuseUndisposable } from "./checks.js";
import { addError } from "./errors.js";
import { syncDisposer } from "./ownership.js";
import { BUILDING, DROPPED, LIVE, RUN, type Callback, type SlotGuard } from "./protocol.js";
import type { State, Thrown, Unchecked } from "./protocol.js";

type Dispose = (this: never) => unknown;

/** One entry of a stack of clean-ups: `dispose` is called with `value` as `this`. */
export interface Cleanup {
  readonly value: unknown;
  readonly dispose: Dispose;
  readonly older: Cleanup | undefined;
}

type Owned = Partial<Disposable> | null | undefined;

// Optimized classes spell out the same expression.
export function disposeThis(this: Owned): void {
  this?.[Symbol.dispose]?.();
}

function callThis(this: Callback): void {
  refusePromise(this(), "A clean-up");
}

/** The value that `from(source)` stores, once it is known that dropping it needs no waiting. */
export function resolveSource(source: unknown): unknown {
  const isRun = isInitializer(source);
  const value = isRun ? source[RUN]() : source;
  if (syncDisposer(value) || isRun || value == null) return value;
  refusePromise(value, "This value");
  return refuseUndisposable(value);
}

/** `resolveSource`, with a short cut if `method`, the source's dispose method, is an ordinary one. */
export function take(source: unknown, method: unknown): unknown {
  // A Result is disposable too, but has to be run. Its dispose method carries this mark.
  return typeof method === "function" && !(method as unknown as Unchecked)![RUN]
    ? source
    : resolveSource(source);
}

/**
 * The clean-ups of one slot. Rollback and disposal run the same stack, so they cannot disagree.
 * Invariant: each armed clean-up runs at most once, newest first.
 */
export class Guard implements SlotGuard {
  // Assigned in the constructor: field initializers are one more function for the engine to inline.
  declare state: State;
  declare slot: unknown;
  declare fields: readonly string[] | undefined;
  declare newest: Cleanup | undefined;
  // Few guards ever get these.
  declare watch: SlotGuard["watch"];
  declare ownsBase: boolean | undefined;

  constructor() {
    this.state = BUILDING;
    this.slot = this.fields = this.newest = undefined;
  }

  from(source: unknown, dispose?: unknown): unknown {
    if (dispose === undefined) return this.arm(resolveSource(source), disposeThis);
    refusePromise(source, "This value");
    const close = expectSyncFunction(dispose, "A clean-up", source);
    this.arm(() => close(source), callThis);
    return source;
  }

  defer(cleanup: unknown): void {
    this.arm(expectSyncFunction(cleanup, "A clean-up"), callThis);
  }

  run(step: unknown): void {
    finishStep(expectSyncFunction(step, "A run() step")(), "A run() step");
  }

  arm<T>(value: T, dispose: Dispose): T {
    this.newest = { value, dispose, older: this.newest };
    return value;
  }

  forget(): void {
    this.newest = undefined;
  }

  finish(): unknown {
    this.state = LIVE;
    return this.slot;
  }

  /**
   * Disposes a finished slot. `destructor` is its `[pinnedDrop]`. Classes of format 1 pass a second
   * argument. `drop` does what `disposeThis` does, where the engine sees one class's fields only.
   */
  dropValue(destructor: Callback | undefined, _?: unknown, drop?: (value: Owned) => void): void {
    if (this.state === LIVE) {
      if (destructor) this.arm(destructor.bind(this.slot), callThis);
      this.unwind(undefined, drop);
    } else if (this.state === BUILDING) {
      refuse("Cannot dispose an unfinished object. Throw instead.");
    }
  }

  unwind(thrown?: Thrown, drop?: (value: Owned) => void): void {
    if ((thrown = this.drain(thrown, drop))) throw thrown.error;
  }

  /** Runs every clean-up, and adds their errors to `thrown`. */
  drain(thrown: Thrown | undefined, drop?: (value: Owned) => void): Thrown | undefined {
    let entry = this.newest;
    this.state = DROPPED;
    this.newest = undefined;
    for (; entry; entry = entry.older) {
      try {
        if (drop && entry.dispose === disposeThis) drop(entry.value as Owned);
        else entry.dispose.call(entry.value as never);
      } catch (error) {
        thrown = addError(thrown, error);
      }
    }
    this.watch?.(true);
    return thrown;
  }
}

/** Takes over a value that need not be disposable. */
export function adopt<T>(guard: Guard, value: T): T {
  return syncDisposer(value) ? guard.arm(value, disposeThis) : value;
}
