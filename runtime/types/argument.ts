// The type of a macro's second argument. Its shape is chosen for the time that checking takes:
// `npm run bench -- compile` shows the effect of a change.
import type { LiteralAdvice } from "./advice.js";
import type { Initializer } from "./initializer.js";
import type { Eventually, Literal, Macro, MutableIn, Strangers } from "./literal.js";
import type { Adopted, Borrowed, From } from "./markers.js";
import type { FieldsOf, HasFields } from "./pin-data.js";
import type { IsPlainlyRight } from "./quick.js";

export type WrittenIn<A> = A extends (...values: never) => infer L ? Awaited<L> : A;

/** Infers `A` from the argument, and then vanishes. */
type Capture<A> = [A] extends [never] ? A : never;

type Hint<V> = [V] extends [unknown]
  ? V | Borrowed<V> | From<Eventually<V | Initializer<V, unknown, unknown> | Adopted<V>>>
  : never;

/** Gives callbacks, literals and generic calls in the fields their context, and then vanishes. */
type Context<F, A> = { [P in keyof F]: Hint<F[P]> } & (unknown extends A ? unknown : never);

type Form<_Advice, T, L> = L | ((self: T) => L);

type AsyncForm<_Advice, T, L> = L | ((self: T, signal: AbortSignal) => L | Promise<L>);

type FormOf<Advice, T, L, M> = M extends "asyncPinInit"
  ? AsyncForm<Advice, T, L>
  : Form<Advice, T, L>;

/** Binds two types to names, so that each is computed once. */
interface Both<out First, out Second> {
  readonly first: First;
  readonly second: Second;
}

type Verdict<T, F, Written, M extends Macro> =
  Both<MutableIn<F, Written>, Strangers<T, F, Written>> extends Both<infer Mutable, infer Strange>
    ? Both<LiteralAdvice<F, Written, M, Mutable, Strange>, 0> extends Both<infer Advice, 0>
      ? FormOf<Advice, T, Literal<Advice, F, M, Mutable, Strange, Written>, M>
      : never
    : never;

type QuickOrFull<T, F, Written, M extends Macro> =
  IsPlainlyRight<F, Written, M> extends true
    ? FormOf<"", T, Written, M>
    : Verdict<T, F, Written, M>;

/** One half of the parameter. Write the union in place: an alias would hide the advice. */
export type Inferred<T extends HasFields<object>, A> = Capture<A> | Context<FieldsOf<T>, A>;

// The conditional keeps `Verdict` out of the context until `T` is filled in. That happens before an
// arrow's body is read, whose callbacks would otherwise lose their parameter types.
export type Checked<T extends HasFields<object>, A, M extends Macro> = T extends unknown
  ? QuickOrFull<T, FieldsOf<T>, WrittenIn<A>, M>
  : never;
