// What the markers appear to return. None of these values exists at run time.
import type { Boxed, IsGeneric } from "./generic.js";
import type { IfAsync } from "./initializer.js";
import type { PhantomKeys } from "./keys.js";

declare const FROM: PhantomKeys["FROM"];
declare const ADOPTED: PhantomKeys["ADOPTED"];
declare const BORROW: PhantomKeys["BORROW"];
export declare const STEP: PhantomKeys["STEP"];
export declare const ZEROED: PhantomKeys["ZEROED"];

export interface From<out Source> {
  readonly [FROM]: Source;
}

/** What the `from` markers among `Value` were given, even if another member is a type parameter. */
export type SourceIn<Value, Late> = [Late, Boxed<Value>] extends [
  unknown,
  Boxed<From<infer Source> | infer _Rest>,
]
  ? Source
  : never;

/** A value that came with its own clean-up. */
export interface Adopted<out T> {
  readonly [ADOPTED]: T;
}

/** It has to be awaited if `Source` is a promise, or the clean-up's result `R` is. */
export type Adoption<T, Source, R, Late> = IfAsync<
  IsGeneric<Source, Late> extends true ? never : Source,
  Promise<Adopted<T>>,
  IfAsync<R, Promise<Adopted<T>>, Adopted<T>>
>;

export interface Borrowed<out T> {
  readonly [BORROW]: T;
}

/** The key is optional so that several spread steps add up to a union. */
export interface Step<out Outcome> {
  [STEP]?: Outcome;
}

export interface Fails<out E> {
  readonly error: E;
}

export interface Waits {
  readonly waits: true;
}

/**
 * Always `Result`. The other branch lets the compiler infer `Field` from the field's type, which
 * gives the marker's argument its context. `Late` is never inferred, and so is its default.
 */
export type Marker<Result, Field, Late> = Late extends 0 ? Result : Field;
