// Recognizes the commonest correct literal in few steps: exactly the declared fields, and no step.
// It may miss a correct one, which then gets the full check, but never passes a wrong one.
import type { Accepted, Macro, Plain } from "./literal.js";
import type { Borrowed } from "./markers.js";
import type { IsPinned } from "./pin-data.js";

/** What to intersect the key with: it vanishes for data, stays if it owns, and is `any` if wrong. */
type Fit<Value, V, M extends Macro> = [Value] extends [Plain<V> | Borrowed<V>]
  ? never
  : [Value] extends [Accepted<"", V, true, M>]
    ? unknown
    : any;

type OwningKeys<F, Written, M extends Macro> = {
  [P in keyof F]-?: P & Fit<Written[P & keyof Written], F[P], M>;
}[keyof F];

type AllPinned<F, Keys extends keyof F> = 0 extends 1 & Keys ? false : IsPinned<F, Keys>;

export type IsPlainlyRight<F, Written, M extends Macro> = keyof Written extends keyof F
  ? keyof F extends keyof Written
    ? AllPinned<F, OwningKeys<F, Written, M> & keyof F>
    : false
  : false;
