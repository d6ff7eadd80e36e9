// The rules for a macro's literal. What is accepted depends on the declared fields alone, so that it
// also works for generic ones; what was written only picks the advice for the error message.
import type { LiteralAdvice } from "./advice.js";
import type { AsyncKind, Initializer, MovableKind, PinnedKind, Refused } from "./initializer.js";
import type { Adopted, Borrowed, Fails, From, STEP, ZEROED } from "./markers.js";
import type { FieldsOf, HasFields, IsPinned } from "./pin-data.js";

export type Macro = "init" | "tryInit" | "pinInit" | "tryPinInit" | "asyncPinInit";

interface AllowedError {
  init: never;
  tryInit: unknown;
  pinInit: never;
  tryPinInit: unknown;
  asyncPinInit: unknown;
}

type Nullish = null | undefined;
type Resource = Disposable | AsyncDisposable;
type Plain<V> = 0 extends 1 & V ? V : V extends Resource ? never : V;
type Eventually<Source> = Source | PromiseLike<Source>;

type Owned<V, M extends Macro> = M extends "asyncPinInit"
  ? | From<Eventually<Initializer<V, unknown, AsyncKind> | Adopted<V>>>
    | (From<Eventually<V>> & From<Eventually<Resource | Nullish>>)
  : | From<
        | Initializer<V, AllowedError[M], M extends "init" | "tryInit" ? MovableKind : PinnedKind>
        | Adopted<V>
      >
    | (From<V> & From<Disposable | Nullish>);

/** A field that can be replaced may be computed by an initializer, but owns nothing. */
type Computed<V, M extends Macro> = M extends "asyncPinInit"
  ? From<Eventually<Initializer<Plain<V>, unknown, MovableKind>>>
  : From<Initializer<Plain<V>, AllowedError[M], MovableKind>>;

// `Advice` comes first in each of these names, so it leads whichever one the compiler prints.
export type Field<_Advice, V, Pinned, M extends Macro> =
  Plain<V> | Borrowed<V> | (Pinned extends true ? Owned<V, M> : Computed<V, M>);

export type Fields<Advice, F, M extends Macro> = {
  [P in keyof F]: Field<Advice, F[P], IsPinned<F, P>, M>;
};

export interface Steps<M extends Macro> {
  [STEP]?: M extends "asyncPinInit" ? unknown : Fails<AllowedError[M]> | undefined;
}

type AnyKey<F> = F extends unknown ? (string extends keyof F ? keyof F | number : keyof F) : never;

/** Keys that are not fields. A spread `zeroed(T)` brings every member of `T` along. */
export type Strangers<T, F, Written> = Exclude<
  keyof Written,
  AnyKey<F> | typeof STEP | (typeof ZEROED extends keyof Written ? keyof T | typeof ZEROED : never)
>;

// TypeScript does not look for excess properties in what an arrow function returns.
type Forbidden<Advice, Keys extends PropertyKey> = [Keys] extends [never]
  ? unknown
  : { [P in Keys]: Refused<Advice> };

type Literal<Advice, T, F, Written, M extends Macro> = Fields<Advice, F, M> &
  (typeof STEP extends keyof Written ? Steps<M> : unknown) &
  Forbidden<Advice, Strangers<T, F, Written>>;

export type WrittenIn<A> = A extends (...values: never) => infer L ? Awaited<L> : A;

/** Infers `A` from the argument and then vanishes, which leaves the checking to `Literal`. */
export type Capture<A> = [A] extends [never] ? A : never;

type Checked<Advice, T extends HasFields<object>, A, M extends Macro> = Literal<
  Advice,
  T,
  FieldsOf<T>,
  WrittenIn<NoInfer<A>>,
  M
>;

export type AdviceFor<T extends HasFields<object>, A, M extends Macro> = LiteralAdvice<
  T,
  FieldsOf<T>,
  WrittenIn<A>,
  M
>;

// The conditional makes the compiler fill in `T` before it reads the arrow's body. Without it,
// callbacks there lose their parameter types and string literals widen.
export type Form<Advice, T extends HasFields<object>, A, M extends Macro> =
  | Capture<A>
  | Checked<Advice, T, A, M>
  | (T extends unknown ? (self: NoInfer<T>) => Checked<Advice, T, A, M> : never);

export type AsyncForm<Advice, T extends HasFields<object>, A> =
  | Capture<A>
  | (T extends unknown
      ? (self: NoInfer<T>, signal: AbortSignal) => Promise<Checked<Advice, T, A, "asyncPinInit">>
      : never);

type ErrorInSource<S> =
  S extends Initializer<unknown, infer E, unknown>
    ? E
    : S extends PromiseLike<infer Settled>
      ? ErrorInSource<Settled>
      : never;

type ErrorInEntry<V> = 0 extends 1 & V
  ? never
  : V extends From<infer Source>
    ? 0 extends 1 & Source
      ? never
      : ErrorInSource<Source>
    : never;

type ErrorInSteps<Outcome> = Outcome extends Fails<infer E> ? E : never;

/**
 * The error of each field and step. Index it in place: behind an alias, the union would carry a
 * name that a user's declaration file cannot refer to.
 */
export type Errors<L> = {
  [P in keyof L]-?: P extends typeof STEP ? ErrorInSteps<L[P]> : ErrorInEntry<L[P]>;
};

/** A `T` whose members may be spread into a literal, although some are disposable views. */
export type Zeroed<T extends HasFields<object>> = T & {
  readonly [P in keyof FieldsOf<T> as FieldsOf<T>[P] extends Resource ? P : never]: Borrowed<
    FieldsOf<T>[P]
  >;
} & { readonly [ZEROED]: true };
