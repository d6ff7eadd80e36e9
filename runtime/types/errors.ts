import type { IsGeneric, Without } from "./generic.js";
import type { Initializer } from "./initializer.js";
import type { Fails, SourceIn, STEP } from "./markers.js";

type ErrorInEach<S, V, Late> =
  S extends Initializer<unknown, infer E, unknown>
    ? E
    : S extends PromiseLike<infer Settled>
      ? ErrorInSource<Settled, V, Late>
      : never;

// A source that has the type `V` of its generic field is the value itself, which cannot fail.
type ErrorInSource<S, V, Late> =
  IsGeneric<S, Late> extends true
    ? ErrorInEach<Without<S, V, Late>, V, Late>
    : 0 extends 1 & S
      ? never
      : ErrorInEach<S, V, Late>;

type ErrorInSteps<Outcome> = Outcome extends Fails<infer E> ? E : never;

/**
 * The error of each field and step. Index it in place: behind an alias, the union would carry a
 * name that a user's declaration file cannot refer to.
 */
export type Errors<F, L> = {
  [P in keyof L]-?: P extends typeof STEP
    ? ErrorInSteps<L[P]>
    : ErrorInSource<SourceIn<L[P], P>, F[P & keyof F], P>;
};
