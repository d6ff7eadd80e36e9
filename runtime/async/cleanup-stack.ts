import { isThenable, refuseAsync } from "../core/checks.js";
import { addError, raise } from "../core/errors.js";
import { Once } from "../core/once.js";
import { dropEventually } from "../core/ownership.js";
import { type Callback, type Limit } from "../core/protocol.js";
import type { Thrown, Watchable } from "../core/protocol.js";
import { Deadline, type Report } from "./deadline.js";

export interface Cleanup {
  readonly value?: unknown;
  /** Gets the value. Without one, the value's dispose method is used. */
  close?: Callback | undefined;
  /** Gets the value, if closing it outlasts the grace. */
  readonly force?: Callback | undefined;
  /** What to call it if it is stuck. */
  readonly name?: unknown;
  older?: Cleanup | undefined;
  newer?: Cleanup | undefined;
}

/** Where the errors of a disposal gather. */
interface Outcome {
  thrown: Thrown | undefined;
  report(error: unknown): void;
}

function addTo(this: Outcome, error: unknown): void {
  this.thrown = addError(this.thrown, error);
}

const MAX_DEPTH = 64;
let depth = 0;

function close({ value, close }: Cleanup): unknown {
  return close ? close(value) : dropEventually(value);
}

function closeNow(cleanup: Cleanup): unknown {
  const dispose = !cleanup.close && (cleanup.value as Partial<Disposable>)?.[Symbol.dispose];
  return dispose ? void dispose.call(cleanup.value) : close(cleanup);
}

/**
 * Clean-ups that may wait, behind every async object and every `Owner`.
 * Invariant: each runs at most once, one at a time, newest first.
 */
export class CleanupStack extends Once implements Watchable {
  declare readonly grace: number | undefined;
  declare newest: Cleanup | undefined;
  /** The limit on the clean-up in progress, which a disposal that it starts inherits. */
  declare limit: Limit | undefined;
  declare watch: Watchable["watch"];

  constructor(grace: number | undefined) {
    super();
    this.grace = grace;
    this.newest = this.limit = undefined;
  }

  push(cleanup: Cleanup): Cleanup {
    if ((cleanup.older = this.newest)) this.newest.newer = cleanup;
    return (this.newest = cleanup);
  }

  /** False if it was not on the stack. */
  remove(cleanup: Cleanup): boolean {
    const { older, newer } = cleanup;
    if (newer) newer.older = older;
    else if (cleanup === this.newest) this.newest = older;
    else return false;
    if (older) older.newer = newer;
    cleanup.older = cleanup.newer = undefined;
    return true;
  }

  /** `call`, from an empty call stack if this one is deep. Ownership may be, at no cost in frames. */
  callSoon<A>(action: (argument: A) => unknown, argument: A): unknown {
    if (depth > MAX_DEPTH) return Promise.resolve().then(() => this.callSoon(action, argument));
    depth++;
    try {
      return this.call(action, argument);
    } finally {
      depth--;
    }
  }

  /** What has to be waited for before the next clean-up. */
  busy(): Promise<unknown> | undefined {
    return undefined;
  }

  nameOf(cleanup: Cleanup): unknown {
    return cleanup.name;
  }

  /** The limit of the clean-up that started this disposal, through any `Result` or `Arc`. */
  inherited(): Limit | undefined {
    let { caller } = this;
    while (caller && !("limit" in caller)) caller = caller.caller;
    return caller?.limit as Limit | undefined;
  }

  /**
   * Unwinds once, and rejects with the errors. Whoever asks again only waits. With `now` it throws
   * them instead. If a clean-up waits all the same, the rest follow it, and that is an error too.
   */
  dispose(now?: boolean, outcome: Outcome = { thrown: undefined, report: addTo }): Promise<void> {
    if (!this.begin()) return this.wait();
    const finish = (): unknown => outcome.thrown && raise(outcome.thrown.error);
    const done = this.unwind(
      (error) => outcome.report(error),
      () => now || finish(),
      now,
    );
    if (now && !this.ended) {
      now = false;
      try {
        refuseAsync("A clean-up", done);
      } catch (error) {
        throw addError(outcome.thrown, error).error;
      }
    }
    if (now) finish();
    return done;
  }

  /**
   * Runs every clean-up and ends the disposal, then settles as `finish` does. It gets that far
   * synchronously unless a clean-up waits. With `now`, synchronous dispose methods are preferred.
   */
  async unwind(
    report: Report,
    finish?: () => unknown,
    now?: boolean,
    outer: Limit | undefined = this.inherited(),
  ): Promise<void> {
    const grace = outer ? Math.min(outer.grace, this.grace ?? Infinity) : this.grace;
    let resume: (() => void) | undefined;
    this.watch?.(false);
    for (;;) {
      const busy = this.busy();
      if (busy) {
        await busy;
        continue;
      }
      const cleanup = this.newest;
      if (!cleanup) break;
      this.remove(cleanup);
      // From here on each wait has a limit of its own, and together they may take longer than one.
      resume ??= outer?.pause();
      try {
        const closing =
          grace === undefined
            ? this.#close(cleanup, now)
            : this.#closeWithin(cleanup, grace, outer, report, now);
        if (isThenable(closing)) await closing;
      } catch (error) {
        report(error);
      }
    }
    this.limit = undefined;
    this.end();
    resume?.();
    this.watch?.(true);
    finish?.();
  }

  #close(cleanup: Cleanup, now: boolean | undefined): unknown {
    return now ? this.call(closeNow, cleanup) : this.callSoon(close, cleanup);
  }

  #closeWithin(
    cleanup: Cleanup,
    grace: number,
    outer: Limit | undefined,
    report: Report,
    now: boolean | undefined,
  ): unknown {
    const { value, force } = cleanup;
    const deadline = new Deadline(grace, outer, () => this.nameOf(cleanup));
    // What can be forced is forced on time, whatever it is made of.
    this.limit = force ? undefined : deadline;
    const closing = this.#close(cleanup, now);
    return (
      isThenable(closing) &&
      deadline.limit(closing, report, undefined, force && (() => force(value)))
    );
  }
}
