import { expectSyncFunction, isInitializer, refusePromise } from "../core/checks.js";
import { signalOf, throwIfAborted } from "../core/checks.js";
import { asThrown } from "../core/errors.js";
import { resolveSource } from "../core/guard.js";
import { syncDisposer } from "../core/ownership.js";
import type { RunOptions } from "../core/protocol.js";
import type { AsyncInitOptions } from "../types/home.js";
import type { AllHeld, Assembled, SyncOwner } from "../types/own.js";
import type { SyncStep } from "../types/result.js";
import { Holdings } from "./holdings.js";
import { OwnerHandle } from "./owner.js";
import { seal } from "./seal.js";

/** Holdings that refuse whatever they would have to wait for. */
class SyncHoldings extends Holdings {
  override own(source: unknown, close?: unknown): unknown {
    const isLate = this.run.aborted;
    let value = source;
    try {
      if (close === undefined || isInitializer(source)) value = resolveSource(source, "own");
      else refusePromise(source, "This value");
    } catch (error) {
      throw asThrown(error);
    }
    const checked = close === undefined ? close : expectSyncFunction(close, "A clean-up", value);
    return this.keep({ value, close: checked }, isLate);
  }

  override defer(cleanup: unknown): void {
    super.defer(expectSyncFunction(cleanup, "A clean-up"));
  }

  override release(value: unknown): void {
    super.release(value, true);
  }
}

/**
 * `assemble` with no waiting.
 *
 * @example
 * using watcher = assembleSync(({ own }) => ({ fd: own(openSync(path, "r"), closeSync) }));
 */
export function assembleSync<R extends object>(
  build: (owner: SyncOwner) => R & NoInfer<AllHeld<R> & SyncStep<R>>,
  options?: Pick<AsyncInitOptions, "signal">,
): Assembled<R> & Disposable;
export function assembleSync(build: unknown, options?: RunOptions): object {
  const role = "The argument of assembleSync()";
  const callback = expectSyncFunction(build, role);
  const holdings = new SyncHoldings(undefined, signalOf(options));
  const { run } = holdings;
  try {
    throwIfAborted(run);
    const result = callback(new OwnerHandle(options, holdings));
    refusePromise(result, role);
    if (!holdings.held.get(result)?.close) syncDisposer(result);
    return seal(result, holdings, Symbol.dispose);
  } catch (error) {
    run.fail(error);
    void holdings.dispose(true);
    throw run.thrown!.error;
  } finally {
    run.close();
  }
}
