import { expectFunction, isInitializer, isThenable, raiseErr } from "../core/checks.js";
import { refuseUndisposable, throwIfAborted } from "../core/checks.js";
import { attempt } from "../core/eventually.js";
import { calling } from "../core/once.js";
import { isDisposable } from "../core/ownership.js";
import { BUILDING, DROPPED, LIVE, RUN_ASYNC, type Built, type Callback } from "../core/protocol.js";
import type { Eventually, Limit, Place, Runnable, State } from "../core/protocol.js";
import { abortError } from "./cancellation.js";
import { CleanupStack } from "./cleanup-stack.js";
import { Deadline } from "./deadline.js";
import type { Run } from "./run.js";

/** One field of `parallel`. */
export type Branch = (guard: AsyncGuard) => Promise<unknown>;

const disposedEarly = /* @__PURE__ */ abortError(
  "The object was disposed while it was initializing.",
);

/** The clean-ups of one async slot, and what its expansion calls to write it. */
export class AsyncGuard extends CleanupStack {
  declare state: State;
  declare slot: unknown;
  declare readonly context: Run;
  /** The limit on the field in flight. */
  declare readonly deadline: Deadline | undefined;
  /** The field in flight. */
  declare key: string | number | undefined;
  /** What was last written. */
  declare value: unknown;

  constructor(context: Run, outer: Limit | undefined) {
    super(outer?.grace);
    this.state = BUILDING;
    this.slot = this.key = this.value = undefined;
    this.context = context;
    this.deadline = outer && new Deadline(outer.grace, outer, () => this.key);
    this.caller = calling;
  }

  /** Aborts on a rollback. Each read makes a new one. */
  get signal(): AbortSignal {
    return this.context.newSignal();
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
      // A branch is one field, so it has at most one clean-up.
      const cleanup = guard.newest;
      if (cleanup && guard.remove(cleanup)) this.push(cleanup);
      guard.end();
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
    const start = (): Eventually<Built> =>
      initializer[RUN_ASYNC](place, this.context, this.deadline);
    return this.callSoon(start, undefined) as Eventually<Built>;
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
    let returned: unknown;
    const settled = body.then(
      (value) => (returned = value),
      (error: unknown) => {
        if (!deadline.late) context.fail(error);
        else if (error !== context.reason) deadline.late(error);
      },
    );
    const report = (stuck: unknown): void => {
      context.report(stuck);
      this.begin();
      // What the body still acquires has missed the rollback, and is dropped after it.
      void settled.then(async () => {
        await this.wait();
        await this.unwind(deadline.late!);
      });
    };
    return deadline.limit(settled, report, context).then(() => (throwIfAborted(context), returned));
  }

  /** Disposes the slot. `destructor` is its `[pinnedDrop]`. */
  dropValue(destructor: Callback | undefined): Promise<void> {
    if (this.state === BUILDING) {
      this.context.abort(disposedEarly);
      return this.wait();
    }
    if (this.state === LIVE && destructor) this.arm(this.slot, destructor, "[pinnedDrop]");
    this.state = DROPPED;
    return this.dispose();
  }

  #take(source: unknown, close: unknown, force: unknown): Eventually<void> {
    if (close !== undefined) {
      this.#push(source, expectFunction(close, "A clean-up", source), force, this.key);
    } else if (isInitializer(source)) {
      return this.fill(source, undefined, force);
    } else if (source !== null && source !== undefined) {
      if (!isDisposable(source)) refuseUndisposable(source, "from");
      this.#push(source, undefined, force, this.key);
    }
    this.set(source);
  }

  #push(value: unknown, close: Callback | undefined, force: unknown, name: unknown): void {
    const hurry = typeof force === "function" ? (force as Callback) : undefined;
    this.push({ value, close, force: hurry, name, older: undefined, newer: undefined });
    // After the push, so that the value is closed all the same.
    if (force !== hurry) expectFunction(force, "The force of from()", value);
  }
}
