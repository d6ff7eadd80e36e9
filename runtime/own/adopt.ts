import { refuse } from "../core/checks.js";
import { describe } from "../core/errors.js";
import { disposerOf } from "../core/ownership.js";
import { GUARD, type Callback, type Unchecked } from "../core/protocol.js";
import type { Holding, Holdings } from "./holdings.js";

type Dispose = Callback & { [GUARD]?: unknown };

type DisposeKey = typeof Symbol.dispose | typeof Symbol.asyncDispose;

/** What both kinds of owner have. `Key` is that of its dispose method. */
type AnyOwner<Key extends DisposeKey> = Record<Key, () => unknown> & {
  readonly [GUARD]: () => {
    readonly held: Pick<Holdings["held"], "get" | "delete"> & {
      set(value: unknown, holding: Holding): unknown;
    };
  };
  readonly defer: (cleanup: Callback) => void;
};

/** Makes disposing `result` the same as disposing `owner`, which closes the result itself first. */
export function adopt<Key extends DisposeKey>(
  result: unknown,
  owner: AnyOwner<Key>,
  key: Key,
): object {
  // Read now, since the result may be the owner itself.
  const disposeOwner = owner[key];
  const hadMethod = disposerOf(result);
  const original = (result as Unchecked)?.[key] as Callback | undefined;
  /** True while the result itself is being closed: its method then has its former meaning. */
  let closing = false;

  const dispose: Dispose = hadMethod
    ? () => {
        if (!closing) return disposeOwner();
        closing = false;
        return original
          ? original.call(result)
          : void (result as Partial<Disposable>)?.[Symbol.dispose]?.();
      }
    : disposeOwner;
  // For those who own the result.
  dispose[GUARD] = owner[GUARD];
  try {
    Object.defineProperty(result, key, { value: dispose, configurable: true, enumerable: false });
  } catch {
    refuse(`Cannot extend ${describe(result)}. Return an unfrozen object.`, result);
  }

  if (hadMethod) {
    const owned = owner[GUARD]().held.get(result);
    const closeOwned = owned?.close;
    const close = (): unknown => {
      closing = true;
      try {
        return (closeOwned ?? dispose)(result);
      } finally {
        closing = false;
      }
    };
    if (owned) {
      owned.close = close;
      if (!closeOwned && owner[GUARD]().held.delete(result)) owner[GUARD]().held.set(result, owned);
    } else owner.defer(close);
  }
  return result as object;
}
