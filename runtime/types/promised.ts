// What an async arrow has to return. The compiler does not look inside a promise for the field at
// fault, so the advice for that field has to stand in place of the promise.
import type { LikelyAdvice, WrongType } from "./advice.js";
import type { IsGeneric, MayFit } from "./generic.js";
import type { FieldType, Name } from "./literal.js";

type Mistakes<F, Written, L, P = keyof Written & keyof L> = P extends keyof Written & keyof L
  ? MayFit<Written[P], L[P], P> extends true
    ? never
    : P extends keyof F
      ? [L[P]] extends [`${Name<P>}: ${string}`]
        ? L[P]
        : `${Name<P>}: ${WrongType}` | FieldType<F[P]>
      : L[P]
  : never;

type GenericKeys<F, Written, P = keyof F & keyof Written> = P extends keyof F & keyof Written
  ? true extends IsGeneric<F[P], P> | IsGeneric<Written[P], P>
    ? P
    : never
  : never;

type Doubts<F, Written, P extends keyof F & keyof Written> = P extends unknown
  ? `${Name<P>}: ${LikelyAdvice<Written[P], F[P], P>}`
  : never;

/** `V` or `Value` is generic, so this waits. The compiler then prints its name and nothing more. */
type Fields<_Advice, V, Value, L> = [V, Value] extends [unknown, unknown] ? Promise<L> : never;

type Unrefuted<F, Written, L, P extends keyof F & keyof Written> = [P] extends [never]
  ? Promise<L>
  : Fields<Doubts<F, Written, P>, F[P], Written[P], L>;

/** `L` is what the literal would be compared with if it stood alone. */
export type Promised<F, Written, L> = [L] extends [string]
  ? L
  : [Mistakes<F, Written, L>] extends [never]
    ? Unrefuted<F, Written, L, GenericKeys<F, Written> & keyof F & keyof Written>
    : Mistakes<F, Written, L>;
