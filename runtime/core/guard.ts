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
import { BUILDING, DROPPED, LIVE, RUN, type Slot, type State, type Thrown } from "./protocol.js";

/** One entry of a stack of clean-ups: `dispose` is called with `value` as `this`. */
export interface Cleanup {
  readonly value: unknown;
  readonly dispose: Callback;
  readonly older: Cleanup | undefined;
}

function attempt(dispose: Callback, value: unknown, thrown?: Thrown): Thrown | undefined {
  try {
    dispose.call(value);
    return thrown;
  } catch (error) {
    return addError(thrown, error);
  }
}

/**
 * The clean-ups of one slot. Rollback and disposal run the same stack, so they cannot disagree.
 * Invariant: each armed clean-up runs at most once, newest first.
 */
export class Guard {
  state: State = BUILDING;
  slot: Slot = undefined;
  // The three oldest entries lie in the guard itself, which spares most objects any further
  // allocation.
  value0: unknown = undefined;
  dispose0: Callback | undefined = undefined;
  value1: unknown = undefined;
  dispose1: Callback | undefined = undefined;
  value2: unknown = undefined;
  dispose2: Callback | undefined = undefined;
  newest: Cleanup | undefined = undefined;

  from(source: Slot, dispose?: unknown): Slot {
    this.expectOpen();
    if (dispose !== undefined) {
      refusePromise(source, "The source of from()");
      const close = expectSyncFunction(dispose, "A clean-up");
      this.defer(() => close(source));
      return source;
    }
    if (isInitializer(source)) return this.own(source[RUN]());
    if (source === null || source === undefined) return source;
    const method = syncDisposer(source);
    if (method) return this.arm(source, method);
    refusePromise(source, "The source of from()");
    return refuseUndisposable(source);
  }

  /** `from`, for an expansion that has looked up the dispose method, where it is cheaper. */
  fromWithMethod(source: Slot, method: Slot): Slot {
    // A Result is disposable too, but has to be run. Its dispose method carries this mark.
    return typeof method === "function" && method[RUN] === undefined
      ? this.arm(source, method)
      : this.from(source);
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
    const method = syncDisposer(value);
    return method ? this.arm(value, method) : value;
  }

  arm(value: Slot, dispose: Callback): Slot {
    if (this.dispose0 === undefined) {
      this.value0 = value;
      this.dispose0 = dispose;
    } else if (this.dispose1 === undefined) {
      this.value1 = value;
      this.dispose1 = dispose;
    } else if (this.dispose2 === undefined) {
      this.value2 = value;
      this.dispose2 = dispose;
    } else {
      this.newest = { value, dispose, older: this.newest };
    }
    return value;
  }

  forget(): void {
    this.value0 = this.value1 = this.value2 = this.newest = undefined;
    this.dispose0 = this.dispose1 = this.dispose2 = undefined;
  }

  expectOpen(): void {
    if (this.state === DROPPED) throw new TypeError("This guard is disposed. Make a new one.");
  }

  /** Marks the slot as whole and returns it. */
  finish(): Slot {
    this.state = LIVE;
    return this.slot;
  }

  /** Disposes a finished slot. `destructor` is its `[pinnedDrop]`. */
  dropValue(destructor: Callback | undefined): void {
    if (this.state === BUILDING) {
      throw new TypeError("Cannot dispose an unfinished object. Throw to roll it back.");
    }
    if (this.state === DROPPED) return;
    this.state = DROPPED;
    let thrown: Thrown | undefined;
    if (destructor !== undefined) {
      try {
        refusePromise(destructor.call(this.slot), "[pinnedDrop]");
      } catch (error) {
        thrown = { error };
      }
    }
    this.unwind(thrown);
  }

  /** Runs every clean-up, then throws `thrown` with their errors added, if there is any. */
  unwind(thrown?: Thrown): void {
    const { value0, dispose0, value1, dispose1, value2, dispose2, newest } = this;
    this.state = DROPPED;
    this.forget();
    for (let entry = newest; entry !== undefined; entry = entry.older) {
      thrown = attempt(entry.dispose, entry.value, thrown);
    }
    if (dispose2 !== undefined) thrown = attempt(dispose2, value2, thrown);
    if (dispose1 !== undefined) thrown = attempt(dispose1, value1, thrown);
    if (dispose0 !== undefined) thrown = attempt(dispose0, value0, thrown);
    if (thrown !== undefined) throw thrown.error;
  }
}
