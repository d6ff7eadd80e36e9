// The type that a macro's literal is compared with. For data it is the declared type, so the
// compiler judges that as in any object literal. For a mistake it is a sentence of advice.
import type { Advice, DataAdvice, LikelyAdvice, StepAdvice, WrongType } from "./advice.js";
import type { AllowedError, Macro, Marked, Plain, PlainByConstraint, Resource } from "./field.js";
import type { IsGeneric, IsPrimitive, MayFit } from "./generic.js";
import type { Refused } from "./initializer.js";
import type { Borrowed, Fails, From, STEP, ZEROED } from "./markers.js";
import type { FieldsOf, HasFields, IsPinned } from "./pin-data.js";

export type Name<P> = P extends string | number ? P : "[symbol]";

/** Shows the field's type in a message. No value has it. */
export interface FieldType<_V> extends Refused<""> {}

type MarkersIn<Value> = Extract<Value, From<unknown> | Borrowed<unknown>>;

/** Resources that are no literals, and whose types are therefore exact. */
type Built<Value> = Exclude<Extract<Value, Resource>, Record<string, unknown>>;

/** `V` or `Value` is generic, so this waits. The compiler then prints its name and nothing more. */
type Field<_Advice, V, Value, Pinned, M extends Macro> = [V, Value] extends [unknown, unknown]
  ? Plain<V> | PlainByConstraint<V> | Marked<V, Pinned, M>
  : never;

/**
 * A bare literal is first read before its fields are known, so in `Value`, `"r"` may have become a
 * string. Data that only seems to have the wrong type is therefore left to the compiler.
 */
type Misfit<P, Value, V, Pinned, M extends Macro, Why> = [Why] extends [never]
  ? [MarkersIn<Value> | Built<Value>] extends [Marked<V, Pinned, M> | Plain<V>]
    ? Plain<V> | MarkersIn<Value> | Refused<`${Name<P>}: ${DataAdvice<Value, V>}`>
    : `${Name<P>}: ${WrongType}` | FieldType<V>
  : `${Name<P>}: ${Why & string}`;

// These two do not mention the key, so the compiler remembers them for other fields.
type Form<Value, V, M> = true extends IsGeneric<V, M> | IsGeneric<Value, M>
  ? "generic"
  : MayFit<Value, Plain<V>, M> extends true
    ? IsPrimitive<V, M> extends true
      ? "primitive"
      : "data"
    : MayFit<Value, Plain<V> | Borrowed<V>, M> extends true
      ? "borrowed"
      : "other";

type Fits<Value, V, Pinned, M extends Macro> = MayFit<Value, Plain<V> | Marked<V, Pinned, M>, M>;

type Other<P, Value, V, Pinned, M extends Macro, How> = How extends "generic"
  ? Field<`${Name<P>}: ${LikelyAdvice<Value, V, M>}`, V, Value, Pinned, M>
  : Fits<Value, V, Pinned, M> extends true
    ? Plain<V> | Marked<V, Pinned, M>
    : Misfit<P, Value, V, Pinned, M, Advice<Value, V, Pinned, M>>;

// An index signature cannot say which of its fields own.
type MayOwn<F, P extends keyof F> = {} extends Record<P, 0> ? true : IsPinned<F, P>;

type Expected<F, P extends keyof F, Value, M extends Macro, How> = How extends "data"
  ? Plain<F[P]>
  : How extends "primitive"
    ? F[P]
    : How extends "borrowed"
      ? Plain<F[P]> | Borrowed<F[P]>
      : Other<P, Value, F[P], MayOwn<F, P>, M, How>;

type Fields<F, Written, M extends Macro> = {
  [P in keyof F]: Expected<
    F,
    P,
    Written[P & keyof Written],
    M,
    Form<Written[P & keyof Written], F[P], M>
  >;
};

interface Steps<M extends Macro> {
  [STEP]?: M extends "asyncPinInit" ? unknown : Fails<AllowedError[M]> | undefined;
}

type WithSteps<L, Written, M extends Macro> = typeof STEP extends keyof Written
  ? MayFit<Written[typeof STEP], Steps<M>[typeof STEP], M> extends true
    ? L & Steps<M>
    : StepAdvice<Written[typeof STEP]>
  : L;

type AnyKey<F> = F extends unknown ? (string extends keyof F ? keyof F | number : keyof F) : never;

/** Keys that are not fields. A spread `zeroed(T)` brings every member of `T` along. */
type Strangers<T, F, Written> = Exclude<
  keyof Written,
  AnyKey<F> | typeof STEP | (typeof ZEROED extends keyof Written ? keyof T | typeof ZEROED : never)
>;

type Missing<F, Written, P = Exclude<keyof F, keyof Written>> = P extends keyof F
  ? {} extends Pick<F, P>
    ? never
    : P
  : never;

// The alternative for a spread `zeroed(T)` is no advice to one who has not written that.
type Alternatives<F, Written> = typeof ZEROED extends keyof Written
  ? F
  : Exclude<F, { readonly [ZEROED]: true }>;

type MissingInAny<F, Written> = F extends unknown ? Name<Missing<F, Written>> : never;

/** Whether the alternatives share their keys and each rules some out, as those of a C union do. */
type IsChoice<F, All = F> = F extends unknown
  ? [keyof F] extends [keyof All]
    ? [Excluded<F, keyof F>] extends [never]
      ? false
      : true
    : false
  : never;

type Incomplete<F, Written> = [keyof Written & string, IsChoice<F>] extends [never, true]
  ? "Write one member of the union"
  : `Write the missing field ${MissingInAny<F, Written>}`;

/** Of the alternatives of a C union, those whose members are all written. */
type Complete<F, Written> = F extends unknown
  ? [Missing<F, Written>] extends [never]
    ? F
    : never
  : never;

type Excluded<F, P> = P extends keyof F
  ? MayFit<F[P], undefined, P> extends true
    ? IsGeneric<F[P], P> extends true
      ? never
      : P
    : never
  : never;

/** Of those, the ones that rule out nothing that is written. */
type Chosen<F, Written, All = F> = F extends unknown
  ? [All] extends [F]
    ? F
    : [Excluded<F, keyof Written>] extends [never]
      ? F
      : never
  : never;

type Whole<F, Written, M extends Macro, Fitting> = [Fitting] extends [never]
  ? Incomplete<Alternatives<F, Written>, Written>
  : [Chosen<Fitting, Written>] extends [never]
    ? "Write only one member of the union"
    : WithSteps<Fields<Fitting, Written, M>, Written, M>;

export type Literal<T, F, Written, M extends Macro, Strange = Strangers<T, F, Written>> = [
  Strange,
] extends [never]
  ? Whole<F, Written, M, Complete<F, Written>>
  : { [P in Strange & PropertyKey]: `The class has no field ${Name<P>}: remove it or declare it` };

/** A `T` whose members may be spread into a literal, although some are disposable views. */
export type Zeroed<T extends HasFields<object>> = T &
  Lent<FieldsOf<T>> & { readonly [ZEROED]: true };

type Lent<F> = {
  readonly [P in keyof F as [F[P]] extends [Plain<F[P]>] ? never : P]: Plain<F[P]> | Borrowed<F[P]>;
};
