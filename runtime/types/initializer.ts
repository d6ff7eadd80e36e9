import type { MayFit } from "./generic.js";
import type { PhantomKeys } from "./keys.js";

declare const MAKES: PhantomKeys["MAKES"];

// Each kind includes the one before it, so an `Init` is a `PinInit`, which is an `AsyncPinInit`.
export type MovableKind = "movable";
export type PinnedKind = MovableKind | "pinned";
export type AsyncKind = PinnedKind | "async";

/** What every initializer has in common. The property exists only in the types. */
export interface Initializer<out T, out E, out Kind> {
  readonly [MAKES]: Makes<T, E, Kind>;
}

export interface Makes<out T, out E, out Kind> {
  readonly value: T;
  readonly error: E;
  readonly kind: Kind;
}

/** A lazy recipe for a `T` that may be moved afterwards. It fails with an `E`, or throws. */
export interface Init<out T, out E = never> extends Initializer<T, E, MovableKind> {
  // Only in the types. Unlike a symbol, these are compared before `chain`, which keeps messages short.
  // A bare `E` could be taken for a discriminant, which would stop inference from a `Result`.
  readonly "~kind": MovableKind;
  readonly "~errors": readonly E[];
  /** Runs `step` on the finished value. If it throws or returns an `err`, the value is dropped. */
  chain<R>(step: (value: T) => R): IfAsync<R, AsyncPinInit<T, E | ErrIn<R>>, Init<T, E | ErrIn<R>>>;
}

/** A lazy recipe for a `T` that stays where it is built. It fails with an `E`, or throws. */
export interface PinInit<out T, out E = never> extends Initializer<T, E, PinnedKind> {
  readonly "~kind": PinnedKind;
  readonly "~errors": readonly E[];
  /** Runs `step` on the finished value. If it throws or returns an `err`, the value is dropped. */
  chain<R>(
    step: (value: T) => R,
  ): IfAsync<R, AsyncPinInit<T, E | ErrIn<R>>, PinInit<T, E | ErrIn<R>>>;
}

/** A `PinInit` that may wait, and so needs an async home. */
export interface AsyncPinInit<out T, out E = never> extends Initializer<T, E, AsyncKind> {
  readonly "~kind": AsyncKind;
  readonly "~errors": readonly E[];
  /** Runs and awaits `step`. If it fails or returns an `err`, the value is dropped. */
  chain<R>(step: (value: T) => R): AsyncPinInit<T, E | ErrIn<R>>;
}

interface FailedResult<out E> extends Initializer<never, E, MovableKind> {
  readonly ok: false;
}

// Without `strictNullChecks`, `undefined` would pass for a `Result` and for a promise.

/** The error of the `err` that a step returns, now or through a promise. */
export type ErrIn<R> = 0 extends 1 & R
  ? never
  : R extends null | undefined
    ? never
    : R extends FailedResult<infer E>
      ? E
      : R extends PromiseLike<infer Settled>
        ? ErrIn<Settled>
        : never;

export type IfAsync<R, Async, Sync> = 0 extends 1 & R
  ? Sync
  : [Extract<Exclude<R, null | undefined>, PromiseLike<unknown>>] extends [never]
    ? Sync
    : Async;

export interface NotInitializer {
  readonly [MAKES]?: never;
}

export type AnyInitializer = Initializer<unknown, unknown, unknown>;
export type ValueOf<I extends AnyInitializer> = I[typeof MAKES]["value"];
export type ErrorOf<I extends AnyInitializer> = I[typeof MAKES]["error"];

export type OfKind<T, E, Kind> = "async" extends Kind
  ? AsyncPinInit<T, E>
  : "pinned" extends Kind
    ? PinInit<T, E>
    : Init<T, E>;

declare const REFUSED: PhantomKeys["REFUSED"];

/**
 * A type that no value has. Added to a union, it accepts nothing more, but puts its advice into the
 * first line of the compiler's error. Write such a union in place: an alias would hide it.
 */
export interface Refused<_Advice> {
  readonly [REFUSED]: never;
}

/**
 * A parameter of the type `Wanted`, or, if the argument cannot be one, `Advice` alone: a shorter
 * message than `Refused` gives. `Given` is a type parameter that defaults to `unknown`.
 */
export type Expecting<Given, Wanted, Advice extends string> = unknown extends Given
  ? Given & Wanted
  : MayFit<Given, Wanted, Advice> extends true
    ? Wanted
    : Advice;
