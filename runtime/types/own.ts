import type { Eventually, NoResource } from "./field.js";
import type { Boxed, IsGeneric, IsPrimitive, Primitive, Without } from "./generic.js";
import type {
  AsyncKind,
  IfAsync,
  Initializer,
  NotInitializer,
  PinnedKind,
  Refused,
} from "./initializer.js";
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

type UnheldKeys<R, Late> = {
  [K in keyof R]-?: IsGeneric<R[K], Late> extends true
    ? never
    : IsPrimitive<R[K], Late> extends true
      ? never
      : true extends IsUnheld<R[K]>
        ? K
        : never;
}[keyof R];

/** Whether a generic `V` is spelt `Held<T>`. If it is not, `T` is inferred as `V` itself. */
type IsHeld<V, Late> = [Late, Boxed<V>] extends [unknown, Boxed<Held<infer T> | Nullish> | object]
  ? IsGeneric<Without<V, T, Late>, Late>
  : false;

/** The keys whose generic values have no mark. */
type DoubtedKeys<R, Late> = {
  [K in keyof R]-?: IsGeneric<R[K], Late> extends true
    ? IsHeld<R[K], Late> extends true
      ? never
      : K
    : never;
}[keyof R];

type NobodyOwns<Keys> =
  `Nobody owns ${Keys & (string | number)}: wrap it in own() or borrow(). If it is, return an interface`;

// With no `then`, so that a promise does not pass for a record that lacks the keys.
type Harmless<Keys extends PropertyKey> = {
  readonly [K in Keys]?: Primitive | NoResource;
} & NoThen;
type NoThen = object & { readonly then?: Refused<""> };

/**
 * Only an assignment compares a type parameter by its constraint. `V` is generic, so this waits, and
 * the compiler prints its name and nothing more.
 */
type NoResources<_Advice, V, Keys extends PropertyKey> = [V] extends [unknown]
  ? Eventually<Harmless<Keys>>
  : never;

/** The same for a generic result `R`, which may be a promise. */
type Instant<_Advice, R> = [R] extends [unknown] ? NoThen : never;

/**
 * Refuses a record with a disposable that is not marked. Declared properties have no marks, and only
 * an interface or a class can be told from a literal. `Late` is that of `IsGeneric`.
 */
export type AllHeld<R, Late> =
  IsGeneric<R, Late> extends true
    ? unknown
    : [R] extends [AnyRecord]
      ? [UnheldKeys<R, Late>] extends [never]
        ? [DoubtedKeys<R, Late>] extends [never]
          ? unknown
          : NoResources<
              NobodyOwns<DoubtedKeys<R, Late>>,
              R[DoubtedKeys<R, Late>],
              DoubtedKeys<R, Late>
            >
        : Refused<NobodyOwns<UnheldKeys<R, Late>>>
      : unknown;

/** `AllHeld` for `assembleSync`, which also refuses a promise. */
export type AllHeldNow<R, Late> =
  IsGeneric<R, Late> extends true
    ? Instant<"Async? Use assemble", R>
    : AllHeld<R, Late> & IfAsync<R, Refused<"This is async: use assemble">, unknown>;

/** What the function of `assemble` returned, with the marks taken off. */
export type Assembled<R> = "~held" extends keyof R
  ? Unmarked<R>
  : R extends AnyRecord
    ? { [K in keyof R]: Unmarked<R[K]> }
    : R;
