import {
  expectSyncFunction,
  finishStep,
  isInitializer,
  refusePromise,
  refuseUndisposable,
  type Callback,
} from "./checks.js";
import { addError } from "./errors.js";
import { syncDisposer } from "./ownership.js";
import {
  BUILDING,
  DROPPED,
  DROP_OWNED,
  LIVE,
  RUN,
  type Slot,
  type State,
  type Thrown,
} from "./protocol.js";

/** One entry of a stack of clean-ups: `dispose` is called with `value` as `this`. */
export interface Cleanup {
  readonly value: unknown;
  readonly dispose: Callback;
  readonly older: Cleanup | undefined;
}

// Optimized classes spell out the same expression.
function disposeThis(this: Slot): void {
  this?.[Symbol.dispose]?.();
}

/** The value that `from(source)` stores, once it is known that dropping it needs no waiting. */
export function resolveSource(source: Slot): Slot {
  if (isInitializer(source)) {
    const value: unknown = source[RUN]();
    syncDisposer(value);
    return value;
  }
  if (source === null || source === undefined || syncDisposer(source)) return source;
  refusePromise(source, "The source of from()");
  return refuseUndisposable(source);
}

/**
 * The clean-ups of one slot. Rollback and disposal run the same stack, so they cannot disagree.
 * Invariant: each armed clean-up runs at most once, newest first.
 */
export class Guard {
  // Assigned in the constructor: field initializers are one more function for the engine to inline.
  declare state: State;
  declare slot: Slot;
  declare newest: Cleanup | undefined;

  constructor() {
    this.state = BUILDING;
    this.slot = undefined;
    this.newest = undefined;
  }

  from(source: Slot, dispose?: unknown): Slot {
    this.expectOpen();
    if (dispose !== undefined) {
      refusePromise(source, "The source of from()");
      const close = expectSyncFunction(dispose, "A clean-up", source);
      this.defer(() => close(source));
      return source;
    }
    return this.arm(resolveSource(source), disposeThis);
  }

  defer(cleanup: unknown): void {
    this.expectOpen();
    const callback = expectSyncFunction(cleanup, "A clean-up");
    this.arm(undefined, () => refusePromise(callback(), "A clean-up"));
  }

  run(step: unknown): void {
    finishStep(expectSyncFunction(step, "A run() step")(), "A run() step");
  }

  /** Takes over a value that an initializer made, which need not be disposable. */
  own(value: Slot): Slot {
    return syncDisposer(value) ? this.arm(value, disposeThis) : value;
  }

  arm(value: Slot, dispose: Callback): Slot {
    this.newest = { value, dispose, older: this.newest };
    return value;
  }

  forget(): void {
    this.newest = undefined;
  }

  expectOpen(): void {
    if (this.state === DROPPED) throw new TypeError("This guard is disposed. Make a new one.");
  }

  /** Marks the slot as whole and returns it. */
  finish(): Slot {
    this.state = LIVE;
    return this.slot;
  }

  /** Disposes a finished slot. `destructor` is its `[pinnedDrop]`, and `dropOwned` its `[DROP_OWNED]`. */
  dropValue(destructor: Callback | undefined, dropOwned?: Callback): void {
    if (this.state !== LIVE) return expectFinished(this);
    this.state = DROPPED;
    const thrown = destructor === undefined ? undefined : destruct(this, destructor);
    if (dropOwned !== undefined) {
      try {
        dropOwned.call(this.slot);
      } catch (error) {
        return this.unwind(drainOwned(this.slot, addError(thrown, error)));
      }
    }
    this.unwind(thrown);
  }

  /** Runs every clean-up, then throws `thrown` with their errors added, if there is any. */
  unwind(thrown?: Thrown): void {
    this.state = DROPPED;
    if (this.newest !== undefined) thrown = runCleanups(this, thrown);
    if (thrown !== undefined) throw thrown.error;
  }
}

// The rare paths stand apart, which keeps `dropValue` and `unwind` small enough to be inlined.

function expectFinished(guard: Guard): void {
  if (guard.state === BUILDING) {
    throw new TypeError("Cannot dispose an unfinished object. Throw to roll it back.");
  }
}

function destruct(guard: Guard, destructor: Callback): Thrown | undefined {
  try {
    refusePromise(destructor.call(guard.slot), "[pinnedDrop]");
    return undefined;
  } catch (error) {
    return { error };
  }
}

function runCleanups(guard: Guard, thrown: Thrown | undefined): Thrown | undefined {
  let entry = guard.newest;
  guard.newest = undefined;
  for (; entry !== undefined; entry = entry.older) {
    try {
      entry.dispose.call(entry.value);
    } catch (error) {
      thrown = addError(thrown, error);
    }
  }
  return thrown;
}

/** Drops what an optimized class holds in private fields. Each call goes on where the last threw. */
export function drainOwned(slot: Slot, thrown: Thrown | undefined): Thrown | undefined {
  for (;;) {
    try {
      slot?.[DROP_OWNED]?.();
      return thrown;
    } catch (error) {
      thrown = addError(thrown, error);
    }
  }
}
