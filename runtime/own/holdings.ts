import { abortError } from "../async/cancellation.js";
import { CleanupStack, type Cleanup } from "../async/cleanup-stack.js";
import { Deadline, type Report } from "../async/deadline.js";
import { Run } from "../async/run.js";
import { expectFunction, isInitializer, isThenable } from "../core/checks.js";
import { refuseUndisposable } from "../core/checks.js";
import { asThrown, peek, raise } from "../core/errors.js";
import { attempt } from "../core/eventually.js";
import { isDisposable } from "../core/ownership.js";
import { RUN_ASYNC, type Built, type Eventually } from "../core/protocol.js";
import type { Signal } from "../core/protocol.js";
import { watchDisposal } from "./departure.js";

const disposed = /* @__PURE__ */ abortError("The owner is disposed.");

interface Holding extends Cleanup {
  /** The stack that it has moved to, to be closed early. */
  early?: CleanupStack;
}

/**
 * What an `Owner` holds, and what is on its way there.
 * Invariant: whatever it is offered is closed, once, and is handed back only while it is open.
 */
export class Holdings extends CleanupStack {
  /** Aborts when stopping begins, and gathers the errors of that. */
  declare readonly run: Run;
  /** While `assemble` runs its function: the limit on that, and the acquisitions that failed. */
  declare deadline: Deadline | undefined;
  declare failures: unknown[] | undefined;
  /** What `assemble` gave, whose keys are the best names for what is held. */
  declare result: object | undefined;
  readonly held: Map<unknown, Holding> = new Map();
  #inFlight: Set<Promise<unknown>> | undefined;
  #signal: AbortSignal | undefined;
  #calls = 0;

  constructor(grace: number | undefined, signal?: Signal) {
    super(grace);
    this.run = new Run(signal);
  }

  get signal(): AbortSignal {
    return (this.#signal ??= this.run.newSignal());
  }

  own(source: unknown, close?: unknown, force?: unknown): unknown {
    const { run, grace } = this;
    const isLate = run.aborted;
    const name = ++this.#calls;
    const deadline =
      grace === undefined ? grace : new Deadline(grace, undefined, () => this.nameOf({ name }));
    const open = (given: unknown): Eventually<Built> => {
      if (!isInitializer(given)) {
        const isOwnable = close || given === null || given === undefined || isDisposable(given);
        return isOwnable ? { value: given } : refuseUndisposable(given, "own");
      }
      // A run of its own, because the caller may catch its failure and carry on.
      const nested = new Run(run);
      return attempt(
        () => given[RUN_ASYNC](undefined, nested, deadline),
        (built) => (nested.close(), built),
        (error) => (nested.fail(error), raise(asThrown(nested.thrown!.error))),
      );
    };
    const work = isThenable(source) ? Promise.resolve(source).then(open) : open(source);
    const keep = ({ value }: Built, mayWait?: boolean): unknown =>
      this.keep({ value, close, force, name } as Cleanup, isLate, deadline?.late, mayWait);
    return "then" in work
      ? this.#track(
          work.then((built) => keep(built, true)),
          deadline,
        )
      : keep(work);
  }

  defer(cleanup: unknown): void {
    const callback = expectFunction(cleanup, "A clean-up");
    this.keep({ close: () => callback(), name: callback.name || "defer()" }, this.run.aborted);
  }

  /** Takes a value over, and hands it back unless stopping has begun. */
  keep(cleanup: Cleanup, isLate?: boolean, late?: Report, mayWait?: boolean): unknown {
    const { value, close, force } = cleanup;
    const { run, held } = this;
    for (const callback of [close, force]) {
      if (callback !== undefined) expectFunction(callback, "A clean-up", value);
    }
    // What has missed the disposal gets one of its own.
    const stack = late || this.ended ? new CleanupStack(this.grace) : this;
    if (close || (isDisposable(value) && !held.has(value))) {
      held.set(value, stack.push(cleanup));
      if (!close) watchDisposal(value, (ended) => ended && this.#forget(cleanup));
    }
    if (!run.aborted) return value;

    const errors: unknown[] = [];
    const refusal = isLate
      ? Object.assign(new TypeError("The owner is disposed. Use a new one.", { cause: value }), {
          errors,
        })
      : run.reason;
    const closed = stack !== this && stack.unwind(late ?? ((error) => errors.push(error)));
    return closed && mayWait ? closed.then(() => raise(refusal)) : raise(refusal);
  }

  release(value: unknown, now?: boolean): unknown {
    const cleanup = this.held.get(value);
    if (cleanup && !cleanup.early && this.remove(cleanup)) {
      const early = (cleanup.early = new CleanupStack(this.grace));
      early.nameOf = () => this.nameOf(cleanup);
      early.push(cleanup);
      // A disposal that begins meanwhile waits for it first, and leaves the timing to it.
      const close = (): unknown => (early.grace === undefined || this.limit?.pause(), early.wait());
      const waiting = this.push({ close });
      early.watch = (ended) => ended && (this.remove(waiting), this.#forget(cleanup));
    }
    return Promise.resolve(cleanup?.early?.dispose(now));
  }

  override begin(): boolean {
    // In this order, so that a listener which disposes the owner finds that under way.
    return super.begin() && (this.stop(), true);
  }

  override dispose(now?: boolean): Promise<void> {
    return super.dispose(now, this.run);
  }

  stop(why: () => unknown = disposed): void {
    const { run } = this;
    run.orderly ||= !run.aborted;
    run.abort(why);
  }

  override busy(): Promise<unknown> | undefined {
    return this.#inFlight?.size ? Promise.all(this.#inFlight) : undefined;
  }

  override nameOf({ value, name }: Cleanup): unknown {
    const { result = {} } = this;
    const key = value && Object.keys(result).find((each) => peek(result, each) === value);
    return key || (typeof name === "number" ? `own() call ${name}` : name);
  }

  #forget(cleanup: Cleanup): void {
    this.remove(cleanup);
    if (this.held.get(cleanup.value) === cleanup) this.held.delete(cleanup.value);
  }

  /** The promise that the caller of `own` gets. A disposal waits for `arrival`, within the grace. */
  #track(arrival: Promise<unknown>, deadline: Deadline | undefined): Promise<unknown> {
    const { run } = this;
    const inFlight = (this.#inFlight ??= new Set());
    const resume = this.deadline?.pause();
    const promise: Promise<unknown> = new Promise((resolve, reject) => {
      const fail = (error: unknown): void => {
        // Its caller may have failed already, on a sibling.
        if (run.aborted || this.failures) promise.catch(() => {});
        reject(error);
      };
      const settled = arrival.then(resolve, (error: unknown) => {
        if (!run.aborted) this.failures?.push(error);
        else if (!deadline?.late) run.keepCleanupErrors(error);
        else if (error !== run.reason) deadline.late(error);
        fail(error);
      });
      const limited = deadline?.limit(
        settled,
        (stuck) => (run.report(stuck), fail(run.reason)),
        run,
      );
      const tracked: Promise<unknown> = (limited ?? settled).then(() => {
        inFlight.delete(tracked);
        resume?.();
      });
      inFlight.add(tracked);
    });
    return promise;
  }
}
