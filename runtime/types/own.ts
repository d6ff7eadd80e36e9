import type { AsyncKind, Initializer, NotInitializer, PinnedKind, Refused } from "./initializer.js";
import type { SyncStep } from "./result.js";

type Nullish = null | undefined;
type Resource = Disposable | AsyncDisposable;
type Sync<T> = Initializer<T, unknown, PinnedKind>;
type Async<T> = Initializer<T, unknown, AsyncKind>;
type Close<T> = (value: T) => unknown;

// The mark is optional, so that a variable which holds such a value can be given another. It is
// spelt out, and no symbol, so that a user's declaration file can name it.
/** A `T` that went through `own` or `borrow`. The mark exists only in the types. */
export type Held<T> = T extends object ? T & { readonly "~held"?: T } : T;

type ValueIn<S> = S extends Async<infer T> ? T : S;

type Taken<S> =
  S extends PromiseLike<infer Settled>
    ? Promise<Held<ValueIn<Settled>>>
    : S extends Sync<infer T>
      ? Held<T>
      : S extends Async<infer T>
        ? Promise<Held<T>>
        : Held<S>;

type Ownable = Async<unknown> | Resource | Nullish;
type NoMethod = "This has no dispose method: write own(value, (v) => v.close())";
type NoWaiting = "If this is async, use assemble; with no dispose method, write own(value, close)";

// Those that give `Taken` would do, but give nothing of use for a type parameter.
interface Own {
  <T extends (Resource & NotInitializer) | Nullish>(source: PromiseLike<T>): Promise<Held<T>>;
  <T extends (Resource & NotInitializer) | Nullish>(source: T): Held<T>;
  <T>(source: Sync<T>, close?: Close<T>, force?: Close<T>): Held<T>;
  <T>(source: Async<T>, close?: Close<T>, force?: Close<T>): Promise<Held<T>>;
  <S>(source: S, close: Close<ValueIn<Awaited<S>>>, force?: Close<ValueIn<Awaited<S>>>): Taken<S>;
  <S extends Ownable | PromiseLike<Ownable>>(
    source: S,
    close?: undefined,
    force?: Close<ValueIn<Awaited<S>>>,
  ): Taken<S>;
  // The compiler prints only the last of these.
  (source: Refused<NoMethod>): never;
}

interface OwnSync {
  <T extends (Disposable & NotInitializer) | Nullish>(source: T): Held<T>;
  <T, R>(source: Sync<T>, close?: (value: T) => SyncStep<R>): Held<T>;
  <T, R>(source: T & NoInfer<SyncStep<T>>, close: (value: T) => SyncStep<R>): Held<T>;
  <S extends Sync<unknown> | Disposable | Nullish>(source: S): Taken<S>;
  // The compiler prints only the last of four.
  (source: Refused<NoWaiting>): never;
}

interface OwnerBase {
  /** Aborts when a rollback or a disposal begins. Give it to listeners, timers and retries. */
  readonly signal: AbortSignal;
  /** Says that someone else disposes the value, and returns it. */
  readonly borrow: <T>(value: T) => Held<T>;
}

export interface OwnerMembers extends OwnerBase {
  /**
   * Owns a disposable, what an initializer builds, or what a promise gives, and returns that: in
   * a promise, if it has to be awaited. `close` is for a value with no dispose method, and `force`
   * is called if closing outlasts the grace.
   */
  readonly own: Own;
  /** Adds a clean-up. */
  readonly defer: (cleanup: () => unknown) => void;
  /** Closes one value now. One that is not held, or no longer, is left alone. */
  readonly release: (value: unknown) => Promise<void>;
  readonly [Symbol.asyncDispose]: () => Promise<void>;
}

/** The `Owner` of `assembleSync`, which takes nothing that it would have to wait for. */
export interface SyncOwner extends OwnerBase {
  /** Owns a disposable, what an initializer builds, or a value with its `close`, and returns it. */
  readonly own: OwnSync;
  /** Adds a clean-up. */
  readonly defer: <R>(cleanup: () => SyncStep<R>) => void;
  /** Closes one value now. One that is not held, or no longer, is left alone. */
  readonly release: (value: unknown) => void;
  readonly [Symbol.dispose]: () => void;
}

/** Starts a value of an `OwnedMap` or an `OwnedSlot`. `signal` aborts when that is to end. */
export type Make<V> = (signal: AbortSignal) => V | Async<V> | PromiseLike<V | Async<V>>;

/** Of all object types, only those of literals have an implicit index signature. */
type AnyRecord = { readonly [key: string]: unknown };

type Unmarked<V> = V extends unknown
  ? "~held" extends keyof V
    ? V extends { readonly "~held"?: infer T }
      ? unknown extends T
        ? V
        : T
      : V
    : V
  : never;

type IsUnheld<V> = V extends Resource ? ("~held" extends keyof V ? never : true) : never;

type UnheldKeys<R> = {
  [K in keyof R]-?: 0 extends 1 & R[K] ? never : true extends IsUnheld<R[K]> ? K : never;
}[keyof R];

/** Refuses a record with a disposable that is not marked. A class's declared fields have no marks. */
export type AllHeld<R> = [R] extends [AnyRecord]
  ? [UnheldKeys<R>] extends [never]
    ? unknown
    : Refused<`Nobody owns ${UnheldKeys<R> & (string | number)}: wrap it in own() or borrow()`>
  : unknown;

/** What the function of `assemble` returned, with the marks taken off. */
export type Assembled<R> = "~held" extends keyof R
  ? Unmarked<R>
  : R extends AnyRecord
    ? { [K in keyof R]: Unmarked<R[K]> }
    : R;
