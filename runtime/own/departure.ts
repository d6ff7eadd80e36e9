import {
  DROPPED,
  FAILURE,
  GUARD,
  type Guarded,
  type Unchecked,
  type Watchable,
} from "../core/protocol.js";

/**
 * Tells `listener` when a value from `assemble` or a macro is disposed, by whomever. Any other
 * value is left alone. `method` is the value's dispose method.
 */
export function watch(value: unknown, method: unknown, listener: (ended: boolean) => void): void {
  // A dispose method of ours that stands in for the value's own speaks for it.
  const holder = ((method as Unchecked)?.[GUARD] ? method : value) as Guarded<Watchable> &
    Unchecked;
  if (!holder?.[GUARD] || holder[FAILURE]) return;
  const guard = holder[GUARD]();
  const earlier = guard.watch;
  guard.watch = (ended) => {
    earlier?.(ended);
    listener(ended);
  };
}

/** Whether the disposal of such a value has begun already, which `watch` would not tell of. */
export function hasDeparted(value: unknown, method: unknown): boolean {
  const holder = ((method as Unchecked)?.[GUARD] ? method : value) as Guarded<Unchecked> &
    Unchecked;
  const guard = holder?.[GUARD] && !holder[FAILURE] ? holder[GUARD]() : undefined;
  return !!(guard?.begun || guard?.stopped || guard?.state === DROPPED);
}
