// The type of a macro's second argument. Its shape is chosen for the time that checking takes:
// `npm run bench -- compile` shows the effect of a change.
import type { Context } from "./context.js";
import type { Macro } from "./field.js";
import type { Literal } from "./literal.js";
import type { Promised } from "./promised.js";
import type { IsPlainlyRight } from "./quick.js";

export type WrittenIn<A> = A extends (...values: never) => infer L ? Awaited<L> : A;

/** The compiler prints this name where type parameters leave the quick test open. */
type Fitting<_Advice, T, F, Written, M extends Macro> =
  IsPlainlyRight<F, Written, M> extends true
    ? unknown
    : Literal<T, F, Written, M> extends infer L
      ? L
      : never;

type Expected<T, F, Written, M extends Macro> = Fitting<
  "Give each field a value of its generic type",
  T,
  F,
  Written,
  M
>;

type Returned<T, F, R, M extends Macro> = unknown extends R
  ? unknown
  : R extends Promise<infer Written>
    ? M extends "asyncPinInit"
      ? unknown extends Written
        ? unknown
        : Promised<F, Written, Literal<T, F, Written, M>>
      : "An async arrow needs asyncPinInit and AsyncPinData"
    : R extends void
      ? "Return the literal from the arrow, in parentheses: () => ({ … })"
      : Expected<T, F, R, M>;

type Arrow<T, A, R, M> = M extends "asyncPinInit"
  ? (self: T, signal: AbortSignal) => R
  : A extends (self: never) => unknown
    ? (self: T) => R
    : "The arrow takes only self: for a signal, use asyncPinInit";

// `A` is `never` while a spread `parallel(…)` asks for its context.
type Unusual<T, F, A, M extends Macro> = [A] extends [never]
  ? F
  : unknown extends A
    ? Context<T, F, M>
    : A extends (...values: never) => infer R
      ? Arrow<T, A, Returned<T, F, R, M>, M>
      : Literal<T, F, A, M>;

/**
 * A bare literal is told by its keys, which is quicker than comparing it with anything. `infer`
 * keeps the argument from being inferred as a part of the verdict.
 */
export type Checked<T, F, A, M extends Macro> =
  HasNamedKeys<keyof A> extends true
    ? Expected<T, F, A, M>
    : Unusual<T, F, A, M> extends infer Verdict
      ? Verdict
      : never;

type HasNamedKeys<Keys> = [Keys] extends [never] ? false : string extends Keys ? false : true;
