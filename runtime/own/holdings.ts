import type { Deadline } from "../async/deadline.js";
import { DISPOSED, Run, fail, report } from "../async/run.js";
import { deadlineFor, stackOf, unwind, type Cleanup, type Stack } from "../async/unwind.js";
import { expectFunction, isInitializer, isThenable } from "../core/checks.js";
import { refuseToOwn, throwIfAborted } from "../core/checks.js";
import { asThrown, peek } from "../core/errors.js";
import { wait } from "../core/once.js";
import { disposerOf } from "../core/ownership.js";
import { RUN_ASYNC, type Callback, type Eventually } from "../core/protocol.js";
import { watch } from "./departure.js";

export interface Holding extends Cleanup {
  value?: unknown;
  close?: Callback | undefined;
  force?: Callback | undefined;
  /** Set once closing it has begun. */
  ended?: boolean;
}

/**
 * The inside of an `Owner`. As a run, it aborts when stopping begins, and gathers the errors of that.
 * Invariant: whatever it is offered is closed, once, and is handed back only while it is open.
 */
export class Holdings extends Run implements Stack {
  declare grace: number;
  declare begun?: boolean;
  declare ended?: boolean;
  declare watch: Stack["watch"];
  /** While `assemble` runs its function: the limit on that, and the acquisitions that failed. */
  declare deadline?: Deadline | undefined;
  declare failed?: unknown[] | undefined;
  /** What `assemble` gave, whose keys name what is stuck. */
  declare result?: object;
  /** In order of arrival, by value. A further clean-up for the same value is its own key. */
  readonly held: Map<unknown, Holding> = new Map();
  #calls = 0;
  #inFlight = 0;
  /** Tells the disposal that nothing is in flight any more. Missing once it has seen that. */
  #landed: (() => void) | void = ignore;
  /** What is left to close. It is listed afresh when something is added. */
  #order: Holding[] | undefined;

  name(cleanup: Cleanup): unknown {
    return (
      Object.keys(this.result ?? 0).find((key) => peek(this.result, key) === cleanup.value) ??
      `own() or defer() call ${cleanup.name}`
    );
  }

  pop(): Eventually<Holding | void> {
    this.abort();
    // At least one tick, in which a caller gets what has just arrived while that is open, and an
    // `own` whose initializer has brought us here gets to be counted.
    if (this.#inFlight) return new Promise<void>((resolve) => (this.#landed = resolve));
    if (this.#landed) return Promise.resolve((this.#landed = undefined));
    for (let cleanup; (cleanup = (this.#order ??= [...this.held.values()]).pop());) {
      if (cleanup.ended) continue;
      cleanup.ended = true;
      return cleanup;
    }
  }

  own(source: unknown, close?: Callback, force?: Callback): unknown {
    const cleanup: Holding = { value: source, close, force, name: ++this.#calls };
    const refusal = this.aborted && Object.assign(new TypeError(DISPOSED), { errors: [] });
    const deadline = deadlineFor(this, cleanup);
    /** The disposal of a value that has missed the owner's. */
    let closed: Promise<void> | undefined;

    const open = (value: unknown, isBuilt?: boolean): Eventually<void> => {
      if (!isBuilt && isInitializer(value)) {
        const built = value[RUN_ASYNC](undefined, this, deadline);
        return isThenable(built)
          ? built.then((made) => open(made.value, true))
          : open(built.value, true);
      }
      const closer = close ? expectFunction(close, "A clean-up", value) : disposerOf(value);
      cleanup.value = value;
      if (!closer) {
        if (!isBuilt && value != null) refuseToOwn(value);
      } else if (!this.held.has(value) || close) {
        const late = deadline?.stuck ?? (this.ended && refusal);
        if (late)
          closed = unwind(stackOf(this.grace, { ...cleanup, name: this.name(cleanup) }), late);
        else
          this.#order = void this.held.set(
            close && this.held.has(value) ? cleanup : value,
            cleanup,
          );
        if (!close) watch(value, closer, (ended) => ended && this.held.delete(value));
      }
    };

    const deliver = (): unknown => {
      if (refusal) throw Object.assign(refusal, { cause: cleanup.value });
      throwIfAborted(this);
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
    const resume = this.deadline?.pause();
    const start = deadline?.pause();
    if (start) this.addEventListener("abort", start);
    this.#inFlight++;
    const land = (failed?: boolean): void => {
      this.removeEventListener("abort", start!);
      resume?.();
      if (!--this.#inFlight) this.#landed?.();
      // The caller may have failed already, on a sibling.
      if (this.aborted || (failed && this.failed)) promise.catch(ignore);
    };
    const promise: Promise<unknown> = (deadline?.limit(arrival) ?? arrival).then(
      () => (land(), closed?.then(deliver) ?? deliver()),
      (error: unknown) => {
        if (deadline?.stuck) report(this, error);
        else if (this.aborted) fail(this, error);
        else this.failed?.push(error);
        land(true);
        throw asThrown(error);
      },
    );
    return promise;
  }

  async release(value: unknown): Promise<void> {
    const cleanup = this.held.get(value);
    if (!cleanup || cleanup.ended) return;
    const early = stackOf(this.grace, { ...cleanup, name: this.name(cleanup) });
    // It stays, on top, so that a second release and a disposal wait for the first.
    cleanup.close = cleanup.force = () => wait(early);
    this.held.delete(value);
    this.#order = void this.held.set(value, cleanup);
    try {
      await unwind(early);
    } finally {
      if (this.held.get(value) === cleanup) this.held.delete(value);
    }
  }
}

function ignore(): void {}
