// How an owner learns that a value from `assemble` or a macro is disposed, by whomever.
import { disposerOf } from "../core/ownership.js";
import { FAILURE, GUARD, type Guarded, type Unchecked, type Watchable } from "../core/protocol.js";

/** Nothing for any other value. `method` is the value's dispose method. */
export function watchableOf(
  value: unknown,
  method: unknown = disposerOf(value),
): Watchable | false | undefined {
  // A dispose method of ours that stands in for the value's own speaks for it.
  const holder = ((method as Unchecked)?.[GUARD] ? method : value) as Guarded<Watchable> &
    Unchecked;
  return holder?.[GUARD] && !holder[FAILURE] && holder[GUARD]();
}

export function watch(
  guard: Watchable | false | undefined,
  listener: (ended: boolean) => void,
): void {
  if (!guard) return;
  const earlier = guard.watch;
  guard.watch = (ended) => {
    earlier?.(ended);
    listener(ended);
  };
}
