import { disposerOf } from "../core/ownership.js";
import { FAILURE, GUARD, type Guarded, type Unchecked, type Watchable } from "../core/protocol.js";

/**
 * Has `listener` told when `value` is disposed, by whomever, if it comes from `assemble` or a macro.
 * See `Watchable` for the argument. `method` is its dispose method.
 */
export function watchDisposal(
  value: unknown,
  listener: (ended: boolean) => void,
  method: unknown = disposerOf(value),
): void {
  // A dispose method of ours that stands in for the value's own speaks for it.
  const holder = ((method as Unchecked)?.[GUARD] ? method : value) as Guarded<Watchable> &
    Unchecked;
  const guard = holder?.[GUARD] && !holder[FAILURE] && holder[GUARD]();
  if (!guard) return;
  const earlier = guard.watch;
  guard.watch = (ended) => {
    earlier?.(ended);
    listener(ended);
  };
}
