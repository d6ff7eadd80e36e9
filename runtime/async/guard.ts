import { expectFunction, isInitializer, isThenable, raiseErr } from "../core/checks.js";
import { refuseUndisposable, throwIfAborted } from "../core/checks.js";
import { attempt } from "../core/eventually.js";
import { call, current, end, wait, type Once } from "../core/once.js";
import { isDisposable } from "../core/ownership.js";
import { BUILDING, DROPPED, LIVE, RUN_ASYNC, type Built, type Callback } from "../core/protocol.js";
import type { Eventually, Limit, Place, Runnable, State } from "../core/protocol.js";
import { newDeadline, type Deadline } from "./deadline.js";
import { descend } from "./depth.js";
import { abortError, newSignal, report } from "./run.js";
import type { SharedRun } from "./shared-run.js";
import { stackOf, unwind, type Cleanup, type Stack } from "./unwind.js";

/** One field of `parallel`. */
export type Branch = (guard: AsyncGuard) => Promise<unknown>;

function unwindGuard(guard: AsyncGuard, isTooDeep: boolean): Promise<void> {
  if (isTooDeep && !guard.begun) guard.cleanups.push({ close: () => Promise.resolve() });
  return unwind(guard);
}

/** The clean-ups of one async slot, and what its expansion calls to write it. */
export class AsyncGuard implements Stack {
  // Assigned in the constructor: field initializers are one more function for the engine to inline.
  declare state: State;
  declare slot: unknown;
  declare readonly grace: number;
  declare readonly context: SharedRun;
  /** The limit on the field in flight. */
  declare readonly deadline: Deadline | undefined;
  /** The field in flight. */
  declare key: string | number | undefined;
  /** What was last written. */
  declare value: unknown;
  declare readonly cleanups: Cleanup[];
  declare begun: boolean;
  declare ended: boolean;
  declare caller: Once | undefined;
  declare limit: Limit | undefined;
  declare watch: Stack["watch"];

  constructor(context: SharedRun, outer: Limit | undefined) {
    this.state = BUILDING;
    this.slot = this.key = this.value = this.limit = undefined;
    this.grace = outer ? outer.grace : Infinity;
    this.context = context;
    this.deadline = outer && newDeadline(outer.grace, () => this.key, outer);
    this.cleanups = [];
    this.begun = this.ended = false;
    this.caller = current.caller;
  }

  /** Aborts on a rollback. Each read makes a new one. */
  get signal(): AbortSignal {
    return newSignal(this.context);
  }

  /** Starts the field `key`, unless the run is aborted. `set` or `from` ends it. */
  field(key: string | number | undefined): this {
    throwIfAborted(this.context);
    this.key = key;
    return this;
  }

  /** Starts a `run` step, unless the run is aborted. */
  step(): this {
    return this.field("run()");
  }

  set(value: unknown): void {
    this.value = value;
    if (this.slot !== undefined) (this.slot as Record<string, unknown>)[this.key!] = value;
  }

  from(source: unknown, close?: unknown, force?: unknown): Eventually<void> {
    return isThenable(source)
      ? Promise.resolve(source).then((settled) => this.#take(settled, close, force))
      : this.#take(source, close, force);
  }

  run(step: unknown): Eventually<void> {
    return attempt(expectFunction(step, "A run() step"), raiseErr);
  }

  defer(cleanup: unknown): void {
    const callback = expectFunction(cleanup, "A clean-up", cleanup);
    this.#push(undefined, () => callback(), undefined, "defer()");
  }

  /** Starts every branch and waits for all. Clean-ups and writes follow in written order. */
  async parallel(...branches: Branch[]): Promise<unknown[]> {
    const { context, deadline } = this.field(undefined);
    const guards: AsyncGuard[] = [];
    const pending: Promise<unknown>[] = [];
    const resume = deadline?.pause();
    for (const branch of branches) {
      if (context.aborted) break;
      const guard = new AsyncGuard(context, deadline);
      guard.caller = this;
      guards.push(guard);
      pending.push(guard.wrap(branch(guard)).catch((error: unknown) => void context.fail(error)));
    }
    await Promise.all(pending);
    resume?.();
    for (const guard of guards) {
      this.cleanups.push(...guard.cleanups.splice(0));
      end(guard);
    }
    throwIfAborted(context);
    for (const { key, value } of guards) {
      this.key = key;
      if (key !== undefined) this.set(value);
    }
    return guards.map(({ value }) => value);
  }

  /** Runs an initializer as part of this run. */
  nest(initializer: Runnable, place?: Place): Eventually<Built> {
    return call(this, () => initializer[RUN_ASYNC](place, this.context, this.deadline));
  }

  /** Runs an initializer, and owns and writes its value. */
  fill(initializer: Runnable, place?: Place, force?: unknown): Eventually<void> {
    const built = this.nest(initializer, place);
    const keep = ({ value }: Built): void => this.set(this.own(value, force));
    return "then" in built ? built.then(keep) : keep(built);
  }

  /** Takes over a value that need not be disposable. */
  own<T>(value: T, force?: unknown): T {
    if (isDisposable(value)) this.#push(value, undefined, force, this.key);
    return value;
  }

  /** Adds a clean-up that is called with `value` as `this`. */
  arm(value: unknown, dispose: Callback, name = "super"): void {
    this.#push(undefined, () => dispose.call(value), undefined, name);
  }

  /** The body that writes this slot, given up if it outlasts the grace after an abort. */
  wrap(body: Promise<unknown>): Promise<unknown> {
    const { context, deadline } = this;
    if (!deadline) return body;
    const start = deadline.pause();
    context.addEventListener("abort", start);
    const dropLate = async (): Promise<void> => {
      await wait(this);
      await unwind(stackOf(this.grace, ...this.cleanups.splice(0)), deadline.stuck);
    };
    return deadline
      .limit(body)
      .catch((error: unknown) => {
        if (!deadline.stuck) throw context.fail(error);
        report(context, error);
        // What the body still acquires misses the rollback, and is dropped after it.
        body.then(dropLate, dropLate);
        throw context.reason;
      })
      .finally(() => context.removeEventListener("abort", start));
  }

  pop(): Cleanup | undefined {
    return this.cleanups.pop();
  }

  /** Disposes the slot. `destructor` is its `[pinnedDrop]`. */
  dropValue(destructor: Callback | undefined): Promise<void> {
    if (this.state === BUILDING) {
      this.context.fail(abortError("The object was disposed while it was initializing."));
      return wait(this);
    }
    if (this.state === LIVE && destructor) this.arm(this.slot, destructor, "[pinnedDrop]");
    this.state = DROPPED;
    return descend(unwindGuard, this);
  }

  #take(source: unknown, close: unknown, force: unknown): Eventually<void> {
    if (close !== undefined) {
      this.#push(source, expectFunction(close, "A clean-up", source), force, this.key);
    } else if (isInitializer(source)) {
      return this.fill(source, undefined, force);
    } else if (source !== null && source !== undefined) {
      if (!isDisposable(source)) refuseUndisposable(source);
      this.#push(source, undefined, force, this.key);
    }
    this.set(source);
  }

  #push(value: unknown, close: Callback | undefined, force: unknown, name: unknown): void {
    const hurry = typeof force === "function" ? (force as Callback) : undefined;
    this.cleanups.push({ value, close, force: hurry, name });
    // After the push, so that the value is closed all the same.
    if (force !== hurry) expectFunction(force, "The force of from()", value);
  }
}
