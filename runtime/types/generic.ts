// A test on a user's type parameter waits for an answer, and the compiler's message for a waiting
// type says nothing. These tests always answer. They rely on this: the constraint of a waiting
// conditional type leaves out a branch that is `any`.

/** A test on this does not wait for `X`. */
export interface Boxed<out X> {
  readonly value: X;
}

/** `Late` is a concrete type that the caller is given. Without it, this would be answered here. */
type IsNeverOrWaits<Test, Late> = [Late, Boxed<Test>] extends [unknown, Boxed<never>]
  ? true
  : false;

/** Whether `X` is a type parameter, or is computed from one. `T[]` and `Map<K, V>` are not. */
export type IsGeneric<X, Late> = IsNeverOrWaits<X | 0 extends unknown ? any : never, Late>;

export type Primitive = string | number | bigint | boolean | symbol | null | undefined | void;

/**
 * For an `X` that `IsGeneric` has passed. That passes `Uppercase<T>` and its like, for which other
 * tests wait all the same. `any` counts too.
 */
export type IsPrimitive<X, Late> = [Late, Boxed<X>] extends [unknown, Boxed<Primitive>]
  ? true
  : false;

/** False only if `Value` is not a `Target` whatever the type parameters in them stand for. */
export type MayFit<Value, Target, Late> = IsNeverOrWaits<
  [Value] extends [Target] ? never : any,
  Late
>;

/** The union `X` without the very members that `Other` has. It may gain a `0`. */
export type Without<X, Other, Late> = [Late, Boxed<X | 0>] extends [
  unknown,
  Boxed<Other | infer Rest>,
]
  ? Rest
  : X;
