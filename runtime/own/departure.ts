import { answersEveryKey } from "../core/checks.js";
import { GUARD, type Guarded, type Unchecked, type Watchable } from "../core/protocol.js";

/**
 * Has `listener` told when `value` is disposed, by whomever, if it comes from `assemble` or a macro.
 * See `Watchable` for the argument.
 */
export function watchDisposal(value: unknown, listener: (ended: boolean) => void): void {
  const held = value as Unchecked;
  // A dispose method of ours that stands in for the value's own speaks for it.
  const holder = [held?.[Symbol.asyncDispose] ?? held?.[Symbol.dispose], held].find(
    (each) => (each as Unchecked)?.[GUARD] && !answersEveryKey(each),
  );
  const guard = (holder as Guarded<Watchable | undefined> | undefined)?.[GUARD]();
  if (!guard) return;
  const earlier = guard.watch;
  guard.watch = (ended) => {
    earlier?.(ended);
    listener(ended);
  };
}
