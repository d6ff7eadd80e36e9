// Recognizes in few steps a literal that leaves nothing to compare: exactly the declared fields, each
// a fitting marker or primitive. It may miss a correct one, but never passes a wrong one.
import type { Macro, Marked } from "./field.js";
import type { IsGeneric } from "./generic.js";
import type { Borrowed } from "./markers.js";
import type { IsPinned } from "./pin-data.js";

// Not an object, which may have excess properties; nor `undefined`, which an optional field may
// refuse; nor an enum, which takes any `number` but not any literal.
type Simple<V> = V extends string | bigint | boolean | null
  ? V
  : V extends number
    ? `${number}` extends `${V}`
      ? V
      : never
    : never;

/**
 * What to intersect the key with: it vanishes for data, stays if it owns, and is `any` in doubt.
 * It does not mention the key, so the compiler remembers it for other fields.
 */
type Mask<Value, V, M extends Macro> = true extends IsGeneric<V, M> | IsGeneric<Value, M>
  ? any
  : [Value] extends [Simple<V> | Borrowed<V>]
    ? never
    : [Value] extends [Simple<V> | Marked<V, true, M>]
      ? unknown
      : any;

type OwningKeys<P extends keyof F & keyof Written, F, Written, M extends Macro> = P extends unknown
  ? P & Mask<Written[P], F[P], M>
  : never;

type AllPinned<F, Keys extends keyof F> = 0 extends 1 & Keys ? false : IsPinned<F, Keys>;

/** For a union of field lists, it is `true` only if it is for each. */
export type IsPlainlyRight<F, Written, M extends Macro> = F extends unknown
  ? keyof Written extends keyof F
    ? keyof F extends keyof Written
      ? AllPinned<F, OwningKeys<keyof Written, F, Written, M>>
      : false
    : false
  : never;
