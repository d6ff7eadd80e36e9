import { graceOf, newDeadline } from "../async/deadline.js";
import { fail, report } from "../async/run.js";
import { unwind } from "../async/unwind.js";
import { signalOf, throwIfAborted } from "../core/checks.js";
import type { RunOptions } from "../core/protocol.js";
import type { AsyncInitOptions } from "../types/home.js";
import type { AllHeld, Assembled } from "../types/own.js";
import { adopt } from "./adopt.js";
import { AsyncOwner } from "./async-owner.js";
import { Holdings } from "./holdings.js";
import type { Owner } from "./owner.js";

/**
 * Runs `build` with an `Owner`, and makes what it returns dispose all that was owned. A throw or an
 * abort rolls back. It needs no transformer.
 *
 * @example
 * await using app = await assemble(async ({ own }) => {
 *   const log = await own(open("app.log", "a"));
 *   return { log, server: await own(listen(createServer(handler(log)), { port })) };
 * });
 */
export function assemble<R extends object, Late = unknown>(
  build: (owner: Owner) => R & NoInfer<AllHeld<Awaited<R>, Late>>,
  options?: AsyncInitOptions,
): Promise<Assembled<Awaited<R>> & { [Symbol.asyncDispose](): Promise<void> }>;
export async function assemble(
  build: (owner: never) => unknown,
  options?: RunOptions,
): Promise<unknown> {
  const grace = graceOf(options);
  const run = new Holdings(signalOf(options));
  const owner = new AsyncOwner(run, grace);
  const deadline = (run.deadline = newDeadline(grace, () => "assemble()"));
  if (deadline) run.addEventListener("abort", deadline.pause());
  run.failed = [];
  try {
    throwIfAborted(run);
    const body = build(owner as never);
    const finish = async (): Promise<object> => adopt(await body, owner, Symbol.asyncDispose);
    run.result = deadline
      ? await deadline.limit(finish())
      : adopt(await body, owner, Symbol.asyncDispose);
    throwIfAborted(run);
    run.close?.();
    run.failed = undefined;
    return run.result;
  } catch (error) {
    if (deadline?.stuck) report(run, error);
    // `Promise.all` tells of one failure only.
    fail(run, error);
    for (const failure of run.failed!) fail(run, failure);
    await unwind(run, run, true);
    throw run.thrown ? run.thrown.error : error;
  }
}
