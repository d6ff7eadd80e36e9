import { isInitializer } from "../core/checks.js";
import { Initializer } from "../core/initializer.js";
import { RUN, type Place } from "../core/protocol.js";
import type * as types from "../types/initializer.js";

class Existing<T> extends Initializer<T> {
  readonly value: T;

  constructor(value: T) {
    super();
    this.value = value;
  }

  [RUN](place?: Place): T {
    place?.accept(this.value);
    return this.value;
  }
}

type AsyncOnly = AsyncDisposable & { readonly [Symbol.dispose]?: undefined };

/**
 * An initializer for any value, which it owns if that is disposable. An initializer passes
 * through, so generic code can accept either.
 *
 * @example
 * static new<T>(value: T | PinInit<T>) {
 *   return pinInit(Cell<T>, { data: from(fromValue(value)) });
 * }
 */
export function fromValue<T extends AsyncOnly>(value: T): types.AsyncPinInit<T>;
export function fromValue<T, E = never, Kind = types.MovableKind>(
  value: T | types.Initializer<T, E, Kind>,
): types.OfKind<T, NoInfer<E>, Kind>;
export function fromValue(value: unknown): unknown {
  return isInitializer(value) ? value : new Existing(value);
}
