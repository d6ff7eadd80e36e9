import { isThenable } from "../core/checks.js";
import { begin, call, end, wait, type Once } from "../core/once.js";
import { dropEventually } from "../core/ownership.js";
import type { Callback, Limit, Watchable } from "../core/protocol.js";
import { newDeadline, type Deadline } from "./deadline.js";
import { report, type Outcome } from "./run.js";

export interface Cleanup {
  readonly value?: unknown;
  /** Gets the value. Without one, the value's dispose method is used. */
  readonly close?: Callback | undefined;
  /** Gets the value, if closing it outlasts the grace. */
  readonly force?: Callback | undefined;
  /** What to call it if it is stuck. */
  readonly name?: unknown;
}

/** Clean-ups that may wait: those of an async object or of an `Owner`. */
export interface Stack extends Once, Watchable {
  readonly grace: number;
  /** A better name for a clean-up than its own. */
  name?: ((cleanup: Cleanup) => unknown) | undefined;
  /** Takes the newest clean-up off, or gives what has to be waited for first. */
  pop(): Cleanup | Promise<unknown> | void;
}

export function stackOf(grace: number, ...cleanups: Cleanup[]): Stack {
  return Object.assign(cleanups, { grace });
}

/** The limit on waiting for `cleanup`. Of the stack's own grace and an inherited one, the shorter holds. */
export function deadlineFor(stack: Stack, cleanup: Cleanup, outer?: Limit): Deadline | undefined {
  return newDeadline(
    Math.min(stack.grace, outer?.grace ?? Infinity),
    () => stack.name?.(cleanup) ?? cleanup.name,
    outer,
  );
}

/**
 * Runs the clean-ups once, one at a time, and rejects with their errors, unless it is `quiet`.
 * Whoever asks again only waits.
 */
export async function unwind(stack: Stack, outcome: Outcome = {}, quiet?: boolean): Promise<void> {
  if (!begin(stack)) return wait(stack);
  const outer = stack.limit;
  let resume: (() => void) | undefined | void;
  stack.watch?.(false);
  for (let next; (next = stack.pop());) {
    try {
      // Each clean-up has a limit of its own, and together they may take longer than one.
      const closing = isThenable(next)
        ? ((resume = resume?.()), next)
        : ((resume ??= outer?.pause()), startClosing(stack, next, outer));
      if (isThenable(closing)) await closing;
    } catch (error) {
      report(outcome, error);
    }
  }
  end(stack);
  resume?.();
  stack.watch?.(true);
  if (outcome.thrown && !quiet) throw outcome.thrown.error;
}

function startClosing(stack: Stack, cleanup: Cleanup, outer: Limit | undefined): unknown {
  const deadline = deadlineFor(stack, cleanup, outer);
  // What can be forced is forced on time, whatever it is made of.
  stack.limit = cleanup.force ? undefined : deadline;
  const closing = call(stack, cleanup.close ?? dropEventually, cleanup.value);
  return (
    (isThenable(closing) &&
      deadline?.limit(closing, cleanup.force?.bind(undefined, cleanup.value))) ||
    closing
  );
}
