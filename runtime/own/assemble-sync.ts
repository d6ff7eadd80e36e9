import { DISPOSED, abortError } from "../async/run.js";
import { expectSyncFunction, refusePromise, signalOf, throwIfAborted } from "../core/checks.js";
import { syncDisposer } from "../core/ownership.js";
import { GUARD, type Callback, type RunOptions, type Unchecked } from "../core/protocol.js";
import type { AsyncInitOptions } from "../types/home.js";
import type * as types from "../types/own.js";
import type { IfAsync, Refused } from "../types/initializer.js";
import { seal } from "./seal.js";
import { SyncHoldings, SyncOwner } from "./sync-owner.js";

const ROLE = "The function of assembleSync()";

/**
 * `assemble` with no waiting.
 *
 * @example
 * using watcher = assembleSync(({ own }) => ({ fd: own(openSync(path, "r"), closeSync) }));
 */
export function assembleSync<R extends object>(
  build: (
    owner: types.SyncOwner,
  ) => R & NoInfer<types.AllHeld<R> & IfAsync<R, Refused<"This is async: use assemble">, unknown>>,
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
    adopt(result, owner);
    throwIfAborted(signal);
    return result;
  } catch (error) {
    return holdings.unwind({ error });
  }
}

/** Makes disposing `result` the same as disposing `owner`, which closes the result itself first. */
function adopt(result: unknown, owner: SyncOwner): void {
  const holdings = owner[GUARD]();
  const held = result as Unchecked;
  if (!held?.[Symbol.dispose] && !held?.[Symbol.asyncDispose]) {
    return seal(result, Symbol.dispose, owner[Symbol.dispose], owner[GUARD]);
  }
  const owned = holdings.find(result);
  const closeOwned = owned?.close;
  const original = closeOwned
    ? (held[Symbol.dispose] as Callback | undefined)
    : syncDisposer(result);
  /** True while the result itself is being closed: its method then has its former meaning. */
  let closing = false;

  const dispose = (): void => {
    if (!closing) return holdings.unwind();
    closing = false;
    original?.call(result);
  };
  const close = (): unknown => {
    closing = true;
    try {
      return (closeOwned ?? dispose)(result);
    } finally {
      closing = false;
    }
  };

  seal(result, Symbol.dispose, dispose, owner[GUARD]);
  // `await using` prefers this one, which would leave the rest open.
  if (held[Symbol.asyncDispose])
    seal(result, Symbol.asyncDispose, async () => dispose(), owner[GUARD]);
  if (closeOwned) owned.close = close;
  else {
    if (owned) holdings.remove(owned);
    holdings.push(result, close);
  }
}
