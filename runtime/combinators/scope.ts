import { drive } from "../async/recipe.js";
import { expectFunction, expectInitializer, throwIfAborted } from "../core/checks.js";
import { Initializer } from "../core/initializer.js";
import { RUN, RUN_ASYNC, type Built, type Callback, type Driver } from "../core/protocol.js";
import type { Eventually, Limit, Place, Signal } from "../core/protocol.js";
import type { AsyncPinInit, ErrorOf, Init, PinInit, ValueOf } from "../types/initializer.js";

class Scope extends Initializer {
  readonly drive: Driver = drive;
  readonly #make: Callback;

  constructor(make: unknown) {
    super();
    this.#make = expectFunction(make, "A scope").bind(undefined);
  }

  [RUN](place?: Place): unknown {
    return expectInitializer(this.#make())[RUN](place);
  }

  override [RUN_ASYNC](
    place: Place | undefined,
    signal?: Signal,
    limit?: Limit,
  ): Eventually<Built> {
    throwIfAborted(signal);
    return expectInitializer(this.#make())[RUN_ASYNC](place, signal, limit);
  }
}

/**
 * Runs `make` on each run, then the initializer that it returns. It may return an `err` instead.
 *
 * @example
 * initScope(() => {
 *   const port = Number(process.env.PORT);
 *   return port > 0 ? init(Config, { port }) : err("no port");
 * });
 */
export function initScope<I extends Init<unknown, unknown>>(
  make: () => I,
): Init<ValueOf<I>, ErrorOf<I>>;
export function initScope(make: unknown): unknown {
  return new Scope(make);
}

/** `initScope` for a pinned or an async initializer. */
export function pinInitScope<I extends PinInit<unknown, unknown>>(
  make: () => I,
): PinInit<ValueOf<I>, ErrorOf<I>>;
export function pinInitScope<I extends AsyncPinInit<unknown, unknown>>(
  make: () => I,
): AsyncPinInit<ValueOf<I>, ErrorOf<I>>;
export function pinInitScope(make: unknown): unknown {
  return new Scope(make);
}
