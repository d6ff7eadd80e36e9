import type { EventEmitter } from "node:events";
import { objectRecipe } from "../async/recipe.js";
import { GUARD, INIT_OK } from "../core/protocol.js";
import type { AsyncPinInit } from "../types/initializer.js";

interface Opened<T> {
  readonly value: T;
  readonly close: () => unknown;
  readonly force?: () => unknown;
}

/**
 * An initializer whose value gets `close` as its only dispose method, in place of Node's. `open`
 * leaves nothing behind if it fails.
 */
export function resource<T extends object>(
  open: () => Promise<Opened<T>>,
): AsyncPinInit<T & AsyncDisposable> {
  const recipe = objectRecipe(async (guard) => {
    const { value, close, force } = await open();
    guard.cleanups.push({ close, force });
    const dispose = Object.assign(() => guard.dropValue(undefined), { [GUARD]: () => guard });
    guard.slot = Object.defineProperties(value, {
      [Symbol.asyncDispose]: { value: dispose, configurable: true, writable: true },
      [Symbol.dispose]: { value: undefined, configurable: true, writable: true },
    });
    return INIT_OK;
  });
  return recipe as unknown as AsyncPinInit<T & AsyncDisposable>;
}

/** For something that can end by itself: its owner then lets go of it. */
export function disposeOn(emitter: EventEmitter, event: string): void {
  emitter.once(event, () => void (emitter as Partial<AsyncDisposable>)[Symbol.asyncDispose]?.());
}
