// The rules for a macro's literal. What is accepted depends on the declared fields alone, so that it
// also works for generic ones; what was written only picks the advice for the error message.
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
export type Plain<V> = 0 extends 1 & V ? V : V extends Resource ? never : V;
export type Eventually<Source> = Source | PromiseLike<Source>;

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
type Field<_Advice, V, Pinned, M extends Macro> =
  Plain<V> | Borrowed<V> | (Pinned extends true ? Owned<V, M> : Computed<V, M>);

/** `Field` behind a conditional, whose result the compiler remembers for other classes. */
export type Accepted<Advice, V, Pinned, M extends Macro> = M extends unknown
  ? Field<Advice, V, Pinned, M>
  : never;

/** `Mutable` names the fields that are written with `from` although they are not `readonly`. */
export type Fields<Advice, F, M extends Macro, Mutable> = {
  [P in keyof F]: Accepted<Advice, F[P], P extends Mutable ? false : true, M>;
};

type KeyIfOwning<Value> = Value extends From<unknown> ? unknown : never;
type OwningKeys<Written> = {
  [P in keyof Written]-?: P & KeyIfOwning<Written[P]>;
}[keyof Written];

// All keys at once first, because each test for `readonly` is slow.
type MutableAmong<F, Keys extends keyof F> =
  IsPinned<F, Keys> extends true
    ? never
    : Keys extends unknown
      ? IsPinned<F, Keys> extends true
        ? never
        : Keys
      : never;
export type MutableIn<F, Written> = MutableAmong<F, OwningKeys<Written> & keyof F>;

export interface Steps<M extends Macro> {
  [STEP]?: M extends "asyncPinInit" ? unknown : Fails<AllowedError[M]> | undefined;
}

type AnyKey<F> = F extends unknown ? (string extends keyof F ? keyof F | number : keyof F) : never;

/** Keys that are not fields. A spread `zeroed(T)` brings every member of `T` along. */
export type Strangers<T, F, Written> = keyof Written extends keyof F
  ? never
  : Exclude<
      keyof Written,
      | AnyKey<F>
      | typeof STEP
      | (typeof ZEROED extends keyof Written ? keyof T | typeof ZEROED : never)
    >;

// TypeScript does not look for excess properties in what an arrow function returns.
type Forbidden<Advice, Keys extends PropertyKey> = [Keys] extends [never]
  ? unknown
  : { [P in Keys]: Refused<Advice> };

export type Literal<Advice, F, M extends Macro, Mutable, Strange, Written> = Fields<
  Advice,
  F,
  M,
  Mutable
> &
  (typeof STEP extends keyof Written ? Steps<M> : unknown) &
  Forbidden<Advice, Strange & PropertyKey>;

/** A `T` whose members may be spread into a literal, although some are disposable views. */
export type Zeroed<T extends HasFields<object>> = T & {
  readonly [P in keyof FieldsOf<T> as FieldsOf<T>[P] extends Resource ? P : never]: Borrowed<
    FieldsOf<T>[P]
  >;
} & { readonly [ZEROED]: true };
