import { objectRecipe } from "../async/recipe.js";
import { expectFunction, expectInitializer } from "../core/checks.js";
import { describe } from "../core/errors.js";
import { Guard, adopt } from "../core/guard.js";
import { Initializer } from "../core/initializer.js";
import { FILL_ARRAY, FILL_ARRAY_ASYNC, GUARD, INIT_OK, RUN } from "../core/protocol.js";
import type { Callback, Place, Watchable } from "../core/protocol.js";
import type { AsyncPinInit, ErrorOf, Init, PinInit, ValueOf } from "../types/initializer.js";
import type { ArrayShape } from "../types/pin-data.js";

const MAX_LENGTH = 2 ** 32 - 1;

/** A read-only array that owns its elements and drops them last to first. */
export type OwnedArray<T> = readonly T[] & Disposable;
/** An `OwnedArray` that is released with `await using`. */
export type AsyncOwnedArray<T> = readonly T[] & AsyncDisposable;

type Element = (index: number) => unknown;

/** What `array(T, n)` has, and a length has not. */
type MaybeLayout = { readonly [key: symbol]: Callback | undefined } | undefined;

function expectLength(length: unknown): asserts length is number {
  if (
    typeof length !== "number" ||
    !Number.isInteger(length) ||
    length < 0 ||
    length > MAX_LENGTH
  ) {
    throw new RangeError(
      `An array's length must be a whole number from 0 to ${MAX_LENGTH}, got ${describe(length)}.`,
    );
  }
}

function seal(elements: unknown[], guard: Watchable, key: symbol, dispose: () => unknown): unknown {
  const value = Object.assign(dispose, { [GUARD]: () => guard });
  return Object.freeze(Object.defineProperty(elements, key, { value }));
}

class ArrayRecipe extends Initializer {
  readonly #length: number;
  readonly #element: Element;

  constructor(length: number, element: Element) {
    super();
    this.#length = length;
    this.#element = element;
  }

  [RUN](place?: Place): unknown {
    if (place) {
      throw new TypeError(
        "An array of objects cannot be built in this place. " +
          "For a C array, pass array(T, n) instead of the length.",
      );
    }
    const element = this.#element;
    const guard = new Guard();
    const elements: unknown[] = [];
    try {
      for (let index = 0; index < this.#length; index++) {
        elements.push(adopt(guard, expectInitializer(element(index))[RUN]()));
      }
    } catch (error) {
      guard.unwind({ error });
    }
    guard.finish();
    return seal(elements, guard, Symbol.dispose, () => guard.dropValue(undefined));
  }
}

function arrayRecipe(shape: unknown, element: unknown, movable: boolean): unknown {
  const callback = expectFunction(element, "The element callback");
  const layout = shape as MaybeLayout;
  if (layout?.[FILL_ARRAY]) return layout[FILL_ARRAY](callback, movable);
  expectLength(shape);
  return new ArrayRecipe(shape, callback);
}

/**
 * Builds an array element by element. If one fails, those before it are dropped. With
 * `array(T, n)` for the length, it builds a C array in place.
 *
 * @example
 * using points = stackPinInit(initArrayFromFn(8, (i) => init(Point, { x: i, y: 0 })));
 */
export function initArrayFromFn<I extends Init<unknown, unknown>>(
  length: number,
  element: (index: number) => I,
): Init<OwnedArray<ValueOf<I>>, ErrorOf<I>>;
export function initArrayFromFn<A, V, I extends Init<NoInfer<V>, unknown>>(
  layout: ArrayShape<A, V>,
  element: (index: number) => I,
): Init<A, ErrorOf<I>>;
export function initArrayFromFn(shape: unknown, element: unknown): unknown {
  return arrayRecipe(shape, element, true);
}

/** `initArrayFromFn` for pinned elements. */
export function pinInitArrayFromFn<I extends PinInit<unknown, unknown>>(
  length: number,
  element: (index: number) => I,
): PinInit<OwnedArray<ValueOf<I>>, ErrorOf<I>>;
export function pinInitArrayFromFn<A, V, I extends PinInit<NoInfer<V>, unknown>>(
  layout: ArrayShape<A, V>,
  element: (index: number) => I,
): PinInit<A, ErrorOf<I>>;
export function pinInitArrayFromFn(shape: unknown, element: unknown): unknown {
  return arrayRecipe(shape, element, false);
}

/**
 * `initArrayFromFn` for async elements, which are built one after the other.
 *
 * @example
 * asyncPinInitArrayFromFn(4, (i) => Connection.new(urls[i]));
 */
export function asyncPinInitArrayFromFn<I extends AsyncPinInit<unknown, unknown>>(
  length: number,
  element: (index: number, signal: AbortSignal) => I | PromiseLike<I>,
): AsyncPinInit<AsyncOwnedArray<ValueOf<I>>, ErrorOf<I>>;
export function asyncPinInitArrayFromFn<A, V, I extends AsyncPinInit<NoInfer<V>, unknown>>(
  layout: ArrayShape<A, V>,
  element: (index: number, signal: AbortSignal) => I | PromiseLike<I>,
): AsyncPinInit<A, ErrorOf<I>>;
export function asyncPinInitArrayFromFn(length: unknown, element: unknown): unknown {
  const callback = expectFunction(element, "The element callback");
  const layout = length as MaybeLayout;
  if (layout?.[FILL_ARRAY_ASYNC]) return layout[FILL_ARRAY_ASYNC](callback);
  expectLength(length);
  return objectRecipe(async (guard) => {
    const elements: unknown[] = (guard.slot = []);
    const { signal } = guard;
    for (let index = 0; index < length; index++) {
      await guard.field(index).fill(expectInitializer(await callback(index, signal)));
    }
    seal(elements, guard, Symbol.asyncDispose, () => guard.dropValue(undefined));
    return INIT_OK;
  });
}
