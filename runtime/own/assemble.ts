import { graceOf, newDeadline } from "../async/deadline.js";
import { Run, fail, report } from "../async/run.js";
import { signalOf, throwIfAborted } from "../core/checks.js";
import { peek } from "../core/errors.js";
import { disposerOf } from "../core/ownership.js";
import { GUARD, type Callback, type RunOptions, type Unchecked } from "../core/protocol.js";
import type { AsyncInitOptions } from "../types/home.js";
import type { AllHeld, Assembled } from "../types/own.js";
import { AsyncOwner } from "./async-owner.js";
import type { Owner } from "./owner.js";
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
  build: (owner: Owner) => R & NoInfer<AllHeld<Awaited<R>>>,
  options?: AsyncInitOptions,
): Promise<Assembled<Awaited<R>> & AsyncDisposable>;
export async function assemble(
  build: (owner: never) => unknown,
  options?: RunOptions,
): Promise<unknown> {
  const grace = graceOf(options);
  const run = new Run(signalOf(options));
  const owner = new AsyncOwner(grace, run);
  const holdings = owner[GUARD]();
  const failures: unknown[] = (holdings.errors = []);
  const deadline = (holdings.deadline = newDeadline(grace, () => "assemble()"));
  if (deadline) run.addEventListener("abort", deadline.pause());
  try {
    throwIfAborted(run);
    const body = build(owner as never);
    const finish = async (): Promise<object> => adopt(await body, owner);
    const result = deadline ? await deadline.limit(finish()) : adopt(await body, owner);
    throwIfAborted(run);
    run.close();
    holdings.errors = undefined;
    holdings.name = ({ value }) => Object.keys(result).find((key) => peek(result, key) === value);
    return result;
  } catch (error) {
    if (deadline?.stuck) report(run, error);
    // `Promise.all` tells of one failure only.
    for (const failure of [error, ...failures]) fail(run, failure);
    await owner[Symbol.asyncDispose]();
    throw run.thrown ? run.thrown.error : error;
  }
}

/** Makes disposing `result` the same as disposing `owner`, which closes the result itself first. */
function adopt(result: unknown, owner: AsyncOwner): object {
  const { held } = owner[GUARD]();
  const owned = held.get(result);
  const closeOwned = owned?.close;
  const hadMethod = disposerOf(result);
  const original = (result as Unchecked)?.[Symbol.asyncDispose] as Callback | undefined;
  /** True while the result itself is being closed: its method then has its former meaning. */
  let closing = false;

  const dispose = (): unknown => {
    if (!closing) return owner[Symbol.asyncDispose]();
    closing = false;
    return original
      ? original.call(result)
      : void (result as Partial<Disposable>)[Symbol.dispose]?.();
  };
  const close = (): unknown => {
    closing = true;
    try {
      return (closeOwned ?? dispose)(result);
    } finally {
      closing = false;
    }
  };

  seal(result, Symbol.asyncDispose, dispose, owner[GUARD]);
  if (owned) {
    owned.close = close;
    if (!closeOwned && held.delete(result)) held.set(result, owned);
  } else if (hadMethod) owner.defer(close);
  return result as object;
}
