import type { EventEmitter } from "node:events";
import { expectFunction, refuse } from "../core/checks.js";
import { describe } from "../core/errors.js";
import { Initializer } from "../core/initializer.js";
import { RUN, type Place } from "../core/protocol.js";
import type { PinInit } from "../types/initializer.js";

/** What Node takes for a listener: its parameters have whatever type they are given. */
type Listener = Parameters<EventEmitter["addListener"]>[1];

interface Emitter {
  on(name: string | symbol, listener: Listener): unknown;
  removeListener(name: string | symbol, listener: Listener): unknown;
}

interface Target {
  addEventListener(name: string, listener: Listener): unknown;
  removeEventListener(name: string, listener: Listener): unknown;
}

/** Adds the listener, and returns what removes it. */
function subscribe(
  target: Emitter | Target,
  name: string | symbol,
  callback: Listener,
): () => void {
  if ("on" in target && "removeListener" in target) {
    target.on(name, callback);
    return () => target.removeListener(name, callback);
  }
  // An EventTarget takes the same function only once, so two owners would share it.
  const own = callback.bind(target);
  target.addEventListener(name as string, own);
  return () => target.removeEventListener(name as string, own);
}

class Subscription extends Initializer<Disposable> {
  readonly #subscribe: () => () => void;

  constructor(start: () => () => void) {
    super();
    this.#subscribe = start;
  }

  [RUN](place?: Place): Disposable {
    place?.accept(undefined);
    let remove: (() => void) | undefined = this.#subscribe();
    return {
      [Symbol.dispose](): void {
        remove?.();
        remove = undefined;
      },
    };
  }
}

/**
 * Adds a listener to an `EventEmitter` or an `EventTarget`. Closing removes it.
 *
 * @example
 * own(listener(process, "SIGHUP", reload));
 */
export function listener(
  target: Emitter,
  name: string | symbol,
  callback: Listener,
): PinInit<Disposable>;
export function listener(target: Target, name: string, callback: Listener): PinInit<Disposable>;
export function listener(
  target: Emitter | Target,
  name: string | symbol,
  callback: Listener,
): unknown {
  const { removeListener, removeEventListener } = (target ?? {}) as Partial<Emitter & Target>;
  if (!removeListener && !removeEventListener) {
    refuse(`listener() takes an EventEmitter or an EventTarget, got ${describe(target)}.`);
  }
  expectFunction(callback, "The listener");
  return new Subscription(() => subscribe(target, name, callback));
}
