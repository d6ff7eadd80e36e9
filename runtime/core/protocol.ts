// How the parts of the runtime recognize and call each other. Several copies of the package can
// meet in one process (ESM and CommonJS, or two releases), so they use registered symbols and the
// members below, never `instanceof`. Released keys and members must keep their meaning.
import type { PhantomKeys } from "../types/keys.js";
import "./dispose-symbols.js";

export const RUN: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.run");
export const RUN_ASYNC: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.runAsync");
export const KIND: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.kind");
/** A method that returns the guard of an object, after replacing it if it is given one. */
export const GUARD: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.guard");
export const FAILURE: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.failure");
/** What an expansion returns once it has written every field: the only way to succeed. */
export const INIT_OK: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.ok");

// Implemented by C layouts, so that code which has none ships nothing of them.
export const FRESH_PLACE: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.freshPlace");
export const ZERO_FILL: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.zeroFill");
export const FILL_ARRAY: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.fillArray");
export const FILL_ARRAY_ASYNC: unique symbol =
  /* @__PURE__ */ Symbol.for("pin-init.fillArrayAsync");
export const FUSED: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.fused");
export const REPLACER: unique symbol = /* @__PURE__ */ Symbol.for("pin-init.replacer");

/**
 * The key of a class's destructor. It runs once, only for a finished object, before the fields
 * are dropped.
 *
 * @example
 * class Session extends PinData<{ readonly socket: Socket }> {
 *   protected [pinnedDrop]() {
 *     this.socket.write("bye");
 *   }
 * }
 */
export const pinnedDrop: PhantomKeys["pinnedDrop"] = /* @__PURE__ */ Symbol.for(
  "pin-init.pinnedDrop",
) as never;

// The life of a slot. It only moves forward.
export const BUILDING = 0;
export const LIVE = 1;
export const DROPPED = 2;
export type State = typeof BUILDING | typeof LIVE | typeof DROPPED;

/** Any value, as a guard function sees it: each property may be anything, or missing. */
export type Unchecked = { readonly [key: PropertyKey]: unknown } | null | undefined;

export type Callback = (...values: unknown[]) => unknown;

export type Eventually<T> = T | Promise<T>;

/** An object that a macro builds. */
export interface Guarded<G> {
  [GUARD](guard?: G): G;
  [pinnedDrop]?: Callback;
}

/** A class that a macro can build. Its constructor takes the guard as proof of who is calling. */
export interface SlotType<T = unknown> {
  new (guard: never): T;
  readonly [KIND]?: "sync" | "async" | "layout";
  /** Where a layout is built when the home has no memory of its own. */
  readonly [FRESH_PLACE]?: Place;
}

/** What an owner sees of the value that it holds, behind `[GUARD]`. */
export interface Watchable {
  /** Called with `true` once the value is disposed. If that takes time, with `false` before. */
  watch?: ((ended: boolean) => void) | undefined;
}

/** What a synchronous recipe, and the expansion inside it, need of a guard. */
export interface SlotGuard extends Watchable {
  state: State;
  slot: unknown;
  /** The keys that the initializer writes. */
  fields?: readonly string[] | undefined;
  from(source: unknown, dispose?: unknown): unknown;
  defer(cleanup: unknown): void;
  run(step: unknown): void;
  forget(): void;
  /** Marks the slot as whole and returns it. */
  finish(): unknown;
  /** Runs every clean-up, then throws `thrown` with their errors added, if there is any. */
  unwind(thrown?: Thrown): void;
}

/** Somewhere to build other than a new object: a block of memory, or a value being replaced. */
export interface Place {
  /** Claims the place and returns a guard whose `slot` is ready for writing. */
  open(type: SlotType, movable: boolean): SlotGuard;
  /** Takes a value that exists already, or throws where that would move it. */
  accept(value: unknown): unknown;
}

/** The part of `AbortSignal` that a run needs. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
  /** Only on the signal of a whole run: takes note of a failure, and gives what to throw on. */
  fail?(error: unknown): unknown;
}

/** A wait that `grace` limits, as the work that is waited for sees it. */
export interface Limit {
  readonly grace: number;
  readonly outer: Limit | undefined;
  /** The field or property that is waited for. */
  readonly name: () => unknown;
  /** Stops the clock while nested work limits its own waits. The result starts it afresh. */
  pause(): () => void;
}

export interface RunOptions {
  readonly signal?: Signal | undefined;
  readonly grace?: number | undefined;
}

/** Carries a value through a promise, which would otherwise call a `then` that the value has. */
export interface Built<T = unknown> {
  readonly value: T;
}

export type Then = (outcome: unknown) => unknown;

/** Runs an initializer for an async home, and ends in one of the two callbacks. It may decline. */
export type Driver = (
  this: Runnable,
  place: Place | undefined,
  options: RunOptions | undefined,
  deliver: Then,
  recover: Then,
) => Promise<unknown> | undefined;

/** An initializer, as the runtime sees it. Whoever runs it owns the value if that is disposable. */
export interface Runnable<T = unknown> {
  /** True where it is known beforehand that `[RUN]` would refuse. */
  readonly isAsync?: boolean | undefined;
  /** An async initializer brings its own, so that a program which has none ships none of that. */
  readonly drive?: Driver | undefined;
  [RUN](place?: Place): T;
  /** Gives a promise only if it has to wait. */
  [RUN_ASYNC](place: Place | undefined, signal?: Signal, limit?: Limit): Eventually<Built<T>>;
}

/** Thrown to carry an `err` from a field to its home. */
export interface Failure {
  readonly [FAILURE]: true;
  readonly error: unknown;
  /** Makes what to throw if nothing handles it. A program with no `err` then ships none of that. */
  readonly unhandled?: (error: unknown) => Error;
}

/** A caught error. The wrapper tells `throw undefined` from no failure. */
export interface Thrown {
  readonly error: unknown;
}
