import { expectBase, type Base } from "../core/pin-data.js";
import { GUARD, KIND, pinnedDrop, type Guarded } from "../core/protocol.js";
import { Root, slotClass } from "../core/slot-class.js";
import type { AsyncPinDataClass, BaseClass } from "../types/pin-data.js";
import type { AsyncGuard } from "./guard.js";

type SlotClass = new (guard: AsyncGuard) => Guarded<AsyncGuard>;

function overPlain(base: Base): SlotClass {
  const { [Symbol.asyncDispose]: disposeAsync, [Symbol.dispose]: dispose } = base.prototype;
  if (!disposeAsync && !dispose) return slotClass(base);
  return class extends slotClass<AsyncGuard>(base) {
    constructor(guard: AsyncGuard) {
      super(guard);
      guard.arm(this, disposeAsync ?? (() => void dispose!.call(this)));
    }
  };
}

/**
 * `AsyncPinData` on top of a class whose constructor takes no arguments. If that class is
 * disposable, it is disposed last. On top of a `PinData` or `AsyncPinData` class, it adds fields.
 *
 * @example
 * class Feed extends asyncPinData(EventEmitter)<{ readonly file: FileHandle }> {}
 */
export function asyncPinData<B extends object>(base: BaseClass<B>): AsyncPinDataClass<B>;
export function asyncPinData(given: unknown): unknown {
  const base = expectBase(given, "asyncPinData");
  if (base[KIND] === "async") return base;
  class AsyncPinData extends (base[KIND] ? (base as unknown as SlotClass) : overPlain(base)) {
    static readonly [KIND] = "async";

    [Symbol.asyncDispose](): Promise<void> {
      return this[GUARD]().dropValue(this[pinnedDrop]);
    }
  }
  // `using` must not find the base's method, which would skip the fields.
  if (base.prototype[Symbol.dispose]) {
    Object.defineProperty(AsyncPinData.prototype, Symbol.dispose, { value: undefined });
  }
  return AsyncPinData;
}

/**
 * The base of a class that is built by `asyncPinInit` and released with `await using`.
 *
 * @example
 * class Logger extends AsyncPinData<{ readonly file: FileHandle }> {}
 */
export const AsyncPinData: AsyncPinDataClass = /* @__PURE__ */ asyncPinData(Root);
