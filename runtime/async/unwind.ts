import { isThenable } from "../core/checks.js";
import { begin, call, end, wait, type Once } from "../core/once.js";
import { dropEventually } from "../core/ownership.js";
import type { Callback, Watchable } from "../core/protocol.js";
import { newDeadline } from "./deadline.js";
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
  pop(): Cleanup | Promise<unknown> | undefined;
}

export function stackOf(grace: number, ...cleanups: Cleanup[]): Stack {
  return { grace, pop: () => cleanups.pop() };
}

export function nameOf(stack: Stack, cleanup: Cleanup): unknown {
  return stack.name?.(cleanup) ?? cleanup.name;
}

/** Beyond this many disposals inside one another, the next starts from an empty call stack. */
const MAX_DEPTH = 64;
let depth = 0;

/**
 * Runs the clean-ups once, one at a time, and rejects with their errors, unless it is `quiet`.
 * Whoever asks again only waits.
 */
export async function unwind(stack: Stack, outcome: Outcome = {}, quiet?: boolean): Promise<void> {
  if (!begin(stack)) return wait(stack);
  const outer = stack.limit;
  const grace = Math.min(stack.grace, outer?.grace ?? Infinity);
  let resume: (() => void) | undefined;
  stack.watch?.(false);
  for (let next; (next = stack.pop());) {
    if (depth > MAX_DEPTH) await undefined;
    try {
      let closing: unknown = next;
      if (!("then" in next)) {
        const { value, close = dropEventually, force } = next;
        const cleanup = next;
        const deadline = newDeadline(grace, () => nameOf(stack, cleanup), outer);
        // From here on each wait has a limit of its own, and together they may take longer than one.
        resume ??= outer?.pause();
        // What can be forced is forced on time, whatever it is made of.
        stack.limit = force ? undefined : deadline;
        depth++;
        try {
          closing = call(stack, close, value);
        } finally {
          depth--;
        }
        if (deadline && isThenable(closing))
          closing = deadline.limit(closing, force && (() => force(value)));
      }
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
