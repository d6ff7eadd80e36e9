import type { FieldsOf, HasFields, IsPinned } from "../types/pin-data.js";

type PinnedField<F> = { [P in keyof F]-?: IsPinned<F, P> extends true ? P : never }[keyof F];

/**
 * Compiles only if the field is pinned, that is, `readonly`. It does nothing at run time.
 *
 * @example
 * assertPinned<Foo, "a">();
 */
export function assertPinned<
  T extends HasFields<object>,
  _Field extends PinnedField<FieldsOf<T>>,
>(): void {}
