// What a field's expression is expected to be while the compiler reads it. That is the declared type
// and nothing else: a marker's type here would leak into the inference of generic calls.
import type { Macro, Nullish, Resource } from "./field.js";
import type { Initializer } from "./initializer.js";

type At<V, P> = V extends unknown
  ? P extends keyof V
    ? V[P]
    : P extends `${infer N extends keyof V & number}`
      ? V[N]
      : never
  : never;

type ElementOf<V> = V extends string | readonly [unknown?, unknown?, unknown?, unknown?]
  ? never
  : V extends Iterable<infer Element>
    ? Element
    : never;

/**
 * While the fields `F` are a type parameter, the compiler cannot look into `V`, so the `new Set()`
 * in `{ options: { seen: new Set() } }` would get no context. It can look into the second branch,
 * which is gone once `F` is known.
 */
type Inside<F, V> = keyof F extends unknown
  ? never
  : | ({ [P in keyof V]: At<V, P> | Inside<F, At<V, P>> } & ThisType<NonNullable<V>>)
    | Iterable<ElementOf<V> | Inside<F, ElementOf<V>>>;

/** As the constraint of `F`, it refuses nothing, and costs nothing unless a literal is nested. */
export type Nested<F> = keyof F extends unknown ? any : { [P in keyof F]: Inside<F, F[P]> };

/** Hides what every function has, which would be taken for the context of a field of that name. */
type NoFunctionMembers = { readonly [P in keyof Function]: never };

interface Builder<T, F> extends NoFunctionMembers {
  (self: T): F;
}

interface AsyncBuilder<T, F> extends NoFunctionMembers {
  (self: T, signal: AbortSignal): F | PromiseLike<F>;
}

/** The context for callbacks, which are read once the class is known. It accepts anything. */
export type Context<T, F, M extends Macro> =
  F | (M extends "asyncPinInit" ? AsyncBuilder<T, F> : Builder<T, F>) | {};

type Ownable<V> = V extends Resource | Nullish ? V : V extends object ? V & Disposable : never;
type Source<V> = Ownable<V> | Initializer<V, never, never>;

/**
 * The context of what `from` takes for a field `V`. A generic call may infer all of it, so it holds
 * only what every macro accepts. `infer` keeps the source from being inferred as `V`.
 */
export type SourceFor<V> = [V] extends [infer Field]
  ? Source<Field> | PromiseLike<Source<Field>>
  : never;
