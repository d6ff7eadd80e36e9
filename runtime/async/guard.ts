import {
  expectFunction,
  isInitializer,
  isThenable,
  raiseErr,
  refuseUndisposable,
  type Callback,
} from "../core/checks.js";
import { addError, isFailure } from "../core/errors.js";
import type { Cleanup } from "../core/guard.js";
import { asyncDisposer } from "../core/ownership.js";
import {
  BUILDING,
  DROPPED,
  LIVE,
  RUN_ASYNC,
  type Built,
  type Slot,
  type State,
  type Thrown,
} from "../core/protocol.js";
import { abortError, type Cancellation } from "./cancellation.js";
import { keepCleanupErrors } from "./cleanup-errors.js";

type Branch = (guard: AsyncGuard) => Promise<Built>;

/** The clean-ups of one async slot. They run one at a time, newest first, each at most once. */
export class AsyncGuard {
  state: State = BUILDING;
  slot: Slot = undefined;
  readonly cancellation: Cancellation;
  nested: Promise<Built> | undefined;
  #taken = false;
  #newest: Cleanup | undefined;
  /** What `parallel` decided to report, which the abort it causes must not replace. */
  #parallelFailure: Thrown | undefined;
  #callingCleanup = false;
  #unwound = false;
  #waiting: (() => void)[] | undefined;

  constructor(cancellation: Cancellation) {
    this.cancellation = cancellation;
  }

  get signal(): AbortSignal {
    return this.cancellation.signal;
  }

  throwIfAborted(): void {
    if (this.cancellation.aborted) throw this.cancellation.reason;
  }

  from(source: unknown, dispose?: unknown): Built | Promise<Built> {
    return isThenable(source)
      ? Promise.resolve(source).then((settled) => this.#take(settled, dispose))
      : this.#take(source, dispose);
  }

  /** The first half of `from`, for an expansion that awaits a promise itself. */
  start(source: unknown): unknown {
    this.#taken = !isThenable(source);
    return this.#taken ? this.#take(source, undefined) : source;
  }

  /** The second half. If it gives nothing, the promise gave an initializer: await `nested`. */
  settle(awaited: unknown): Built | undefined {
    if (this.#taken) return awaited as Built;
    const built = this.#take(awaited, undefined);
    if (!("then" in built)) return built;
    this.nested = built;
    return undefined;
  }

  defer(cleanup: unknown): void {
    this.arm(undefined, expectFunction(cleanup, "A clean-up"));
  }

  async run(step: unknown): Promise<void> {
    raiseErr(await expectFunction(step, "A run() step")());
  }

  /** Starts every branch, waits for all of them, and returns their values in written order. */
  async parallel(...branches: Branch[]): Promise<unknown[]> {
    const { cancellation } = this;
    const fail = (error: unknown): void => {
      const first = this.#parallelFailure;
      this.#parallelFailure = first
        ? keepCleanupErrors(first, error, cancellation.reason)
        : this.blame(error);
      cancellation.abort(isFailure(error) ? error.error : error);
    };
    const guards: AsyncGuard[] = [];
    const pending: Promise<Built | void>[] = [];
    for (const branch of branches) {
      if (cancellation.aborted) {
        fail(cancellation.reason);
        break;
      }
      const guard = new AsyncGuard(cancellation);
      guards.push(guard);
      pending.push(branch(guard).catch(fail));
    }
    const results = await Promise.all(pending);
    // A branch is one field, so it has at most one clean-up.
    for (const guard of guards)
      if (guard.#newest) this.arm(guard.#newest.value, guard.#newest.dispose);
    if (this.#parallelFailure) throw this.#parallelFailure.error;
    return results.map((built): unknown => built?.value);
  }

  arm(value: unknown, dispose: Callback): void {
    this.#newest = { value, dispose, older: this.#newest };
  }

  /** What to report for `error`: an abort outranks whatever the field in flight made of it. */
  blame(error: unknown): Thrown {
    const { aborted, reason } = this.cancellation;
    return (
      this.#parallelFailure ??
      (aborted ? keepCleanupErrors({ error: reason }, error, reason) : { error })
    );
  }

  /** Disposes the slot. `destructor` is its `[pinnedDrop]`. */
  dropValue(destructor: Callback | undefined): Promise<void> {
    if (this.state === LIVE) {
      if (destructor !== undefined) this.arm(this.slot, destructor);
      return this.unwind();
    }
    // A clean-up that waited for the disposal it is part of would wait for ever.
    if (this.#unwound || this.#callingCleanup) return Promise.resolve();
    if (this.state === BUILDING) {
      this.cancellation.abort(abortError("The object was disposed while it was initializing."));
    }
    return new Promise((resolve) => (this.#waiting ??= []).push(resolve));
  }

  /** Runs every clean-up, then throws `thrown` with their errors added, if there is any. */
  async unwind(thrown?: Thrown): Promise<void> {
    this.state = DROPPED;
    while (this.#newest !== undefined) {
      try {
        await this.#callNewest();
      } catch (error) {
        thrown = addError(thrown, error);
      }
    }
    this.#unwound = true;
    this.#waiting?.forEach((resolve) => resolve());
    if (thrown) throw thrown.error;
  }

  #callNewest(): unknown {
    const { value, dispose, older } = this.#newest!;
    this.#newest = older;
    this.#callingCleanup = true;
    try {
      return dispose.call(value);
    } finally {
      this.#callingCleanup = false;
    }
  }

  #take(source: unknown, dispose: unknown): Built | Promise<Built> {
    if (dispose !== undefined) {
      const close = expectFunction(dispose, "A clean-up");
      this.defer(() => close(source));
    } else if (isInitializer(source)) {
      const built = source[RUN_ASYNC](undefined, this.cancellation);
      return "then" in built ? built.then((settled) => this.#own(settled)) : this.#own(built);
    } else if (source !== null && source !== undefined) {
      this.arm(source, asyncDisposer(source) ?? refuseUndisposable(source));
    }
    return { value: source };
  }

  #own(built: Built): Built {
    const dispose = asyncDisposer(built.value);
    if (dispose) this.arm(built.value, dispose);
    return built;
  }
}
