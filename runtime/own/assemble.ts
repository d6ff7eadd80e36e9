import { Deadline, graceOf } from "../async/deadline.js";
import { expectFunction, signalOf, throwIfAborted } from "../core/checks.js";
import type { RunOptions } from "../core/protocol.js";
import type { AsyncInitOptions } from "../types/home.js";
import type { AllHeld, Assembled } from "../types/own.js";
import { Holdings } from "./holdings.js";
import { OwnerHandle, type Owner } from "./owner.js";
import { seal } from "./seal.js";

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
export function assemble<R extends object>(
  build: (owner: Owner) => (R & NoInfer<AllHeld<R>>) | PromiseLike<R & NoInfer<AllHeld<R>>>,
  options?: AsyncInitOptions,
): Promise<Assembled<R> & AsyncDisposable>;
export async function assemble(build: unknown, options?: RunOptions): Promise<object> {
  const callback = expectFunction(build, "The argument of assemble()");
  const holdings = new Holdings(graceOf(options), signalOf(options));
  const { run, grace } = holdings;
  const failures: unknown[] = (holdings.failures = []);
  const deadline = (holdings.deadline =
    grace === undefined ? grace : new Deadline(grace, undefined, () => "assemble()"));
  try {
    throwIfAborted(run);
    const body = (async () =>
      seal(await callback(new OwnerHandle(options, holdings)), holdings, Symbol.asyncDispose))();
    await (deadline?.limit(
      body,
      (error) => (deadline.late ? run.report(error) : run.fail(error)),
      run,
    ) ?? body);
    throwIfAborted(run);
  } catch (error) {
    run.fail(error);
    // `Promise.all` tells of one failure only.
    for (const failure of failures) run.keepCleanupErrors(failure);
    await holdings.dispose();
    throw run.thrown!.error;
  }
  run.close();
  holdings.failures = holdings.deadline = undefined;
  return holdings.result!;
}
