import type { BaseClass, PinDataClass } from "../types/pin-data.js";
import { expectFunction } from "./checks.js";
import { GUARD, KIND, pinnedDrop, type Slot } from "./protocol.js";
import { Root, slotClass } from "./slot-class.js";

function disposableClass(Base: new () => object): Slot {
  return class PinData extends slotClass(Base) {
    static readonly [KIND] = "sync";

    [Symbol.dispose](): void {
      this[GUARD]().dropValue((this as Slot)[pinnedDrop]);
    }
  };
}

/**
 * The base of a class that is built by `pinInit` or `init`. The type argument lists the fields an
 * initializer must write; `readonly` ones are pinned and may own resources.
 *
 * @example
 * class Counter extends PinData<{ readonly lock: CMutex<number>; name: string }> {}
 */
export const PinData: PinDataClass = /* @__PURE__ */ disposableClass(Root);

/**
 * `PinData` on top of a class whose constructor takes no arguments. If that class is disposable,
 * it is disposed last.
 *
 * @example
 * class Bus extends pinData(EventEmitter)<{ name: string }> {}
 */
export function pinData<B extends object>(base: BaseClass<B>): PinDataClass<B> {
  const prototype: Slot = expectFunction(base, "The base of pinData()").prototype;
  const disposeBase: Slot = prototype[Symbol.dispose];
  if (!disposeBase) {
    if (!prototype[Symbol.asyncDispose]) return disposableClass(base);
    throw new TypeError(`${base.name} is disposed asynchronously. Use asyncPinData(${base.name}).`);
  }
  const Sync: new (guard: Slot) => object = disposableClass(base);
  class OverDisposable extends Sync {
    constructor(guard: Slot) {
      super(guard);
      guard.arm(this, disposeBase);
      guard.ownsBase = true;
    }
  }
  // `await using` prefers the base's async method, which would skip the fields.
  Object.defineProperty(OverDisposable.prototype, Symbol.asyncDispose, { value: undefined });
  return OverDisposable as Slot;
}
