import type { Initializer } from "./initializer.js";
import type { Fails, From, STEP } from "./markers.js";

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
