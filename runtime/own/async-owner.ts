import type { Deadline } from "../async/deadline.js";
import { DISPOSED, fail, newSignal, report, type Run } from "../async/run.js";
import { deadlineFor, stackOf, unwind, type Cleanup, type Stack } from "../async/unwind.js";
import { expectFunction, isInitializer, isThenable, refuseToOwn } from "../core/checks.js";
import { throwIfAborted } from "../core/checks.js";
import { asThrown } from "../core/errors.js";
import { wait } from "../core/once.js";
import { disposerOf } from "../core/ownership.js";
import { GUARD, RUN_ASYNC, type Callback } from "../core/protocol.js";
import { watch, watchableOf } from "./departure.js";

export interface Holding extends Cleanup {
  value?: unknown;
  close?: Callback | undefined;
  /** Set once closing it has begun. */
  ended?: boolean;
}

/** The inside of an owner, for `assemble` and the collections. */
export interface Holdings extends Stack {
  /** Aborts when stopping begins, and gathers the errors of that. */
  readonly run: Run;
  /** In order of arrival, by value. A further clean-up for the same value is its own key. */
  readonly held: Map<unknown, Holding>;
  /** While `assemble` runs its function: the limit on that, and the acquisitions that failed. */
  deadline?: Deadline | undefined;
  errors?: unknown[] | undefined;
}

/**
 * What is behind `assemble`, `Owner` and the collections. Its methods are closures, so they are bound.
 * Invariant: whatever it is offered is closed, once, and is handed back only while it is open.
 */
export class AsyncOwner {
  declare readonly [GUARD]: () => Holdings;
  declare readonly own: (source: unknown, close?: Callback, force?: Callback) => unknown;
  declare readonly borrow: (value: unknown) => unknown;
  declare readonly defer: (cleanup: unknown) => void;
  declare readonly release: (value: unknown) => Promise<void>;
  declare readonly [Symbol.asyncDispose]: () => Promise<void>;
  #signal: AbortSignal | undefined;

  constructor(grace: number, run: Run) {
    const held = new Map<unknown, Holding>();
    let calls = 0;
    let inFlight = 0;
    /** Tells the disposal that nothing is in flight any more. Missing once it has seen that. */
    let landed: (() => void) | undefined = ignore;
    /** What is left to close. It is listed afresh when something is added. */
    let order: Holding[] | undefined;

    const holdings: Holdings = {
      grace,
      run,
      held,
      pop() {
        run.abort();
        // At least one tick, in which a caller gets what has just arrived while that is open, and
        // an `own` whose initializer has brought us here gets to be counted.
        if (landed || inFlight) {
          return new Promise<void>((resolve) => (landed = inFlight ? resolve : void resolve()));
        }
        let cleanup;
        do cleanup = (order ??= [...held.values()]).pop();
        while (cleanup?.ended);
        if (cleanup) cleanup.ended = true;
        return cleanup;
      },
    };

    this.own = (source, close, force) => {
      const cleanup: Holding = { close, force, name: `own() or defer() call ${++calls}` };
      const refusal = run.aborted && Object.assign(new TypeError(DISPOSED), { errors: [] });
      const deadline = deadlineFor(holdings, cleanup);
      /** The disposal of a value that has missed the owner's. */
      let closed: Promise<void> | undefined;

      const keep = (value: unknown): void => {
        cleanup.value = value;
        if (
          close ? expectFunction(close, "A clean-up", value) : disposerOf(value) && !held.has(value)
        ) {
          const late = deadline?.stuck ?? (holdings.ended && refusal);
          if (late) closed = unwind(stackOf(grace, cleanup), late);
          else order = void held.set(close && held.has(value) ? cleanup : value, cleanup);
          if (!close) watch(watchableOf(value), (ended) => ended && held.delete(value));
        }
      };

      const open = (given: unknown): PromiseLike<void> | void => {
        if (isInitializer(given)) {
          const built = given[RUN_ASYNC](undefined, run, deadline);
          return isThenable(built) ? built.then(({ value }) => keep(value)) : keep(built.value);
        }
        if (close || disposerOf(given) || given == null) return keep(given);
        refuseToOwn(given);
      };

      const deliver = (): unknown => {
        if (refusal) throw Object.assign(refusal, { cause: cleanup.value });
        throwIfAborted(run);
        return cleanup.value;
      };

      let arrival;
      try {
        arrival = isThenable(source) ? Promise.resolve(source).then(open) : open(source);
      } catch (error) {
        throw asThrown(error);
      }
      if (!arrival) return deliver();

      // A disposal waits for it, within the grace.
      const resume = holdings.deadline?.pause();
      const start = deadline?.pause();
      if (start) run.addEventListener("abort", start);
      inFlight++;
      const land = (failed?: boolean): void => {
        run.removeEventListener("abort", start!);
        resume?.();
        if (!--inFlight) landed?.();
        // The caller may have failed already, on a sibling.
        if (run.aborted || (failed && holdings.errors)) promise.then(undefined, ignore);
      };
      const promise: PromiseLike<unknown> = (deadline?.limit(arrival) ?? arrival).then(
        () => (land(), closed ? closed.then(deliver) : deliver()),
        (error: unknown) => {
          if (deadline?.stuck) report(run, error);
          else if (run.aborted) fail(run, error);
          else holdings.errors?.push(error);
          land(true);
          throw asThrown(error);
        },
      );
      return promise;
    };

    this.borrow = (value) => value;

    this.defer = (cleanup) => void this.own(expectFunction(cleanup, "A clean-up"), invoke);

    this.release = async (value) => {
      const cleanup = held.get(value);
      if (!cleanup || cleanup.ended) return;
      const early = stackOf(grace, cleanup);
      // In its place, and on top: a second release and a disposal wait for the first.
      const close = (): unknown => wait(early);
      const waiting = { ...cleanup, close, force: close };
      cleanup.ended = held.delete(value);
      order = void held.set(value, waiting);
      try {
        await unwind(early);
      } finally {
        if (held.get(value) === waiting) held.delete(value);
      }
    };

    this[Symbol.asyncDispose] = () => unwind(holdings, run);
    this[GUARD] = () => holdings;
  }

  get signal(): AbortSignal {
    return (this.#signal ??= newSignal(this[GUARD]().run));
  }
}

function ignore(): void {}

function invoke(callback: unknown): unknown {
  return (callback as Callback)();
}
