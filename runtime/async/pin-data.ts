import { expectFunction } from "../core/checks.js";
import { asyncDisposer } from "../core/ownership.js";
import { GUARD, KIND, pinnedDrop, type Slot } from "../core/protocol.js";
import { Root, slotClass } from "../core/slot-class.js";
import type { AsyncPinDataClass, BaseClass } from "../types/pin-data.js";

/**
 * `AsyncPinData` on top of a class whose constructor takes no arguments. If that class is
 * disposable, it is disposed last.
 *
 * @example
 * class Feed extends asyncPinData(EventEmitter)<{ readonly file: FileHandle }> {}
 */
export function asyncPinData<B extends object>(base: BaseClass<B>): AsyncPinDataClass<B> {
  const disposeBase = asyncDisposer(expectFunction(base, "The base of asyncPinData()").prototype);
  class AsyncPinData extends slotClass(base) {
    static readonly [KIND] = "async";

    constructor(guard: Slot) {
      super(guard);
      if (disposeBase) guard.arm(this, disposeBase);
    }

    [Symbol.asyncDispose](): Promise<void> {
      return this[GUARD]().dropValue((this as Slot)[pinnedDrop]);
    }
  }
  // `using` must not find the base's method, which would skip the fields.
  if (disposeBase) {
    Object.defineProperty(AsyncPinData.prototype, Symbol.dispose, { value: undefined });
  }
  return AsyncPinData as Slot;
}

/**
 * The base of a class that is built by `asyncPinInit` and released with `await using`.
 *
 * @example
 * class Logger extends AsyncPinData<{ readonly file: FileHandle }> {}
 */
export const AsyncPinData: AsyncPinDataClass = /* @__PURE__ */ asyncPinData(Root);
