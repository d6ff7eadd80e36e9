import { refuse } from "../core/checks.js";
import { describe } from "../core/errors.js";
import { disposerOf } from "../core/ownership.js";
import { GUARD, type Callback, type Unchecked } from "../core/protocol.js";
import type { Holdings } from "./holdings.js";

type Dispose = Callback & { [GUARD]?: unknown };

type DisposeKey = typeof Symbol.dispose | typeof Symbol.asyncDispose;

/** What both kinds of owner have. `Key` is that of its dispose method. */
type AnyOwner<Key extends DisposeKey> = Record<Key, () => unknown> & {
  readonly [GUARD]: () => { readonly held: Pick<Holdings["held"], "get" | "delete"> };
  readonly defer: (cleanup: Callback) => void;
};

/** Makes disposing `result` the same as disposing `owner`, which closes the result itself first. */
export function adopt<Key extends DisposeKey>(
  result: unknown,
  owner: AnyOwner<Key>,
  key: Key,
): object {
  const hadMethod = disposerOf(result);
  const original = (result as Unchecked)?.[key] as Callback | undefined;
  /** True while the result itself is being closed: its method then has its former meaning. */
  let closing = false;

  const dispose: Dispose = hadMethod
    ? () => {
        if (!closing) return owner[key]();
        closing = false;
        return original
          ? original.call(result)
          : void (result as Partial<Disposable>)[Symbol.dispose]?.();
      }
    : owner[key];
  // For those who own the result.
  dispose[GUARD] = owner[GUARD];
  try {
    Object.defineProperty(result, key, { value: dispose, configurable: true, enumerable: false });
  } catch {
    refuse(`Cannot extend ${describe(result)}. Return an unfrozen object.`, result);
  }

  if (hadMethod) {
    const { held } = owner[GUARD]();
    const owned = held.get(result);
    const closeOwned = owned?.close;
    const close = (): unknown => {
      closing = true;
      try {
        return (closeOwned ?? dispose)(result);
      } finally {
        closing = false;
      }
    };
    if (closeOwned) owned.close = close;
    else if (!owned?.ended) {
      held.delete(result);
      owner.defer(close);
    }
  }
  return result as object;
}
