import { DISPOSED, abortError } from "../async/run.js";
import { expectSyncFunction, refusePromise, signalOf, throwIfAborted } from "../core/checks.js";
import { syncDisposer } from "../core/ownership.js";
import { GUARD, type RunOptions, type Unchecked } from "../core/protocol.js";
import type { AsyncInitOptions } from "../types/home.js";
import type * as types from "../types/own.js";
import { adopt } from "./adopt.js";
import { SyncHoldings } from "./sync-holdings.js";
import { SyncOwner } from "./sync-owner.js";

const ROLE = "The function of assembleSync()";

/**
 * `assemble` with no waiting.
 *
 * @example
 * using watcher = assembleSync(({ own }) => ({ fd: own(openSync(path, "r"), closeSync) }));
 */
export function assembleSync<R extends object, Late = unknown>(
  build: (owner: types.SyncOwner) => R & NoInfer<types.AllHeldNow<R, Late>>,
  options?: Pick<AsyncInitOptions, "signal">,
): types.Assembled<R> & Disposable;
export function assembleSync(build: unknown, options?: RunOptions): unknown {
  const signal = signalOf(options);
  const holdings = new SyncHoldings();
  const owner = new SyncOwner(holdings);
  try {
    throwIfAborted(signal);
    const result = expectSyncFunction(build, ROLE)(owner);
    refusePromise(result, ROLE);
    if (holdings.stopped) throw Object.assign(abortError(DISPOSED), { cause: result });
    adoptSync(result, owner);
    throwIfAborted(signal);
    return result;
  } catch (error) {
    throw holdings.drain({ error })!.error;
  }
}

function adoptSync(result: unknown, owner: SyncOwner): void {
  const hasAsync = (result as Unchecked)?.[Symbol.asyncDispose];
  if (hasAsync && !owner[GUARD]().held.get(result)?.close) syncDisposer(result);
  const dispose = (adopt(result, owner, Symbol.dispose) as Disposable)[Symbol.dispose];
  if (!hasAsync) return;
  // `await using` prefers this one, which would leave the rest open.
  const value = Object.assign(async () => dispose(), dispose);
  Object.defineProperty(result, Symbol.asyncDispose, {
    value,
    configurable: true,
    enumerable: false,
  });
}
