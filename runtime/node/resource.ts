import type { EventEmitter } from "node:events";
import { objectRecipe } from "../async/recipe.js";
import { GUARD, INIT_OK } from "../core/protocol.js";
import type { AsyncPinInit } from "../types/initializer.js";

interface Opened<T> {
  readonly value: T;
  readonly close: () => unknown;
  readonly force?: () => unknown;
  /** The event by which it says that it has ended by itself. Its owner then lets go of it. */
  readonly endsOn?: string;
}

/**
 * An initializer whose value gets `close` as its only dispose method, in place of Node's. `open`
 * leaves nothing behind if it fails.
 */
export function resource<T extends object>(
  open: () => Promise<Opened<T>>,
): AsyncPinInit<T & AsyncDisposable> {
  const recipe = objectRecipe(async (guard) => {
    const { value, close, force, endsOn } = await open();
    guard.cleanups.push({ close, force });
    const dispose = Object.assign(() => guard.dropValue(undefined), { [GUARD]: () => guard });
    // Not by its key, which `assemble` takes over if this is its result.
    if (endsOn) (value as EventEmitter).once(endsOn, () => void dispose());
    guard.slot = Object.defineProperties(value, {
      [Symbol.asyncDispose]: { value: dispose, configurable: true, writable: true },
      [Symbol.dispose]: { value: undefined, configurable: true, writable: true },
    });
    return INIT_OK;
  });
  return recipe as unknown as AsyncPinInit<T & AsyncDisposable>;
}
