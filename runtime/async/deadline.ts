import { refuse } from "../core/checks.js";
import { describe } from "../core/errors.js";
import type { Limit, RunOptions } from "../core/protocol.js";
import { report, type Outcome } from "./run.js";

/** `Infinity` where there is none. */
export function graceOf(options: RunOptions | undefined): number {
  const grace = options?.grace ?? Infinity;
  return grace >= 0 ? grace : refuse(`grace must be >= 0, got ${describe(grace)}.`);
}

/** One wait that `grace` limits. */
export interface Deadline extends Limit {
  /** Once the wait is given up, the error that says so. Its list takes the errors that still come. */
  stuck?: AggregateError;
  /** Settles as `work` does, or gives up after the grace. `force` is tried first, for one more. */
  limit<T>(work: PromiseLike<T>, force?: () => unknown): Promise<T>;
}

/** `name` gives the field or property that is waited for. With no grace there is no deadline. */
export function newDeadline(
  grace: number,
  name: () => unknown,
  outer?: Limit,
): Deadline | undefined {
  // A timer would fire at once.
  if (grace >= 2 ** 31) return undefined;
  let pauses = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let expire: (() => void) | undefined;

  const restart = (change: number): void => {
    clearTimeout(timer);
    if (!(pauses += change) && expire) timer = setTimeout(expire, grace);
  };

  const deadline: Deadline = {
    grace,
    name,
    outer,
    pause: () => (restart(1), () => restart(-1)),
    limit: <T>(work: PromiseLike<T>, force?: () => unknown) =>
      new Promise<T>((resolve, reject) => {
        const outcome: Outcome = {};
        let waits = 0;
        const finish = (): void => {
          expire = undefined;
          restart(0);
          if (outcome.thrown) reject(outcome.thrown.error);
          else resolve(work);
        };
        const watch = async (action: () => unknown): Promise<void> => {
          waits++;
          restart(0);
          try {
            await action();
          } catch (error) {
            report(deadline.stuck ?? outcome, error);
          }
          if (!--waits) finish();
        };
        expire = () => {
          if (force) void watch(force);
          else {
            deadline.stuck = new AggregateError(
              [],
              `${pathOf(deadline) || "A clean-up"} is stuck after a grace of ${grace} ms.`,
            );
            report(outcome, deadline.stuck);
            finish();
          }
          force = undefined;
        };
        void watch(() => work);
      }),
  };
  return deadline;
}

function pathOf(limit: Limit | undefined): string {
  let path = "";
  for (; limit; limit = limit.outer)
    if (limit.name() != null) path = describe(limit.name()) + (path && `.${path}`);
  return path;
}
