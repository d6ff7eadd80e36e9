import type { BaseClass, PinDataClass } from "../types/pin-data.js";
import { expectFunction, refuse } from "./checks.js";
import type { Guard } from "./guard.js";
import { GUARD, KIND, pinnedDrop, type Callback, type SlotType } from "./protocol.js";
import { Root, slotClass } from "./slot-class.js";

function disposableClass(Base: new () => object): new (guard: Guard) => object {
  return class PinData extends slotClass<Guard>(Base) {
    static readonly [KIND] = "sync";

    [Symbol.dispose](): void {
      this[GUARD]().dropValue(this[pinnedDrop]);
    }
  };
}

/** The argument of `pinData` or `asyncPinData`. */
export type Base = (new () => object) & {
  readonly [KIND]?: SlotType[typeof KIND];
  readonly prototype: { readonly [key: symbol]: Callback | undefined };
};

export function expectBase(base: unknown, caller: string): Base {
  const type = expectFunction(base, `The base of ${caller}()`) as unknown as Base;
  if (type[KIND] !== "layout") return type;
  return refuse(`${caller}() cannot add fields to ${type.name}. Make it a member of a struct().`);
}

/**
 * The base of a class that is built by `pinInit` or `init`. The type argument lists the fields an
 * initializer must write; `readonly` ones are pinned and may own resources.
 *
 * @example
 * class Counter extends PinData<{ readonly lock: CMutex<number>; name: string }> {}
 */
export const PinData: PinDataClass = /* @__PURE__ */ disposableClass(
  Root,
) as unknown as PinDataClass;

/**
 * `PinData` on top of a class whose constructor takes no arguments. If that class is disposable,
 * it is disposed last. On top of a `PinData` class, it adds fields.
 *
 * @example
 * class Bus extends pinData(EventEmitter)<{ name: string }> {}
 */
export function pinData<B extends object>(base: BaseClass<B>): PinDataClass<B>;
export function pinData(given: unknown): unknown {
  const base = expectBase(given, "pinData");
  if (base[KIND] === "sync") return base;
  const disposeBase = base.prototype[Symbol.dispose];
  if (!disposeBase) {
    if (!base.prototype[Symbol.asyncDispose]) return disposableClass(base);
    refuse(`${base.name} is disposed asynchronously. Use asyncPinData(${base.name}).`);
  }
  class OverDisposable extends disposableClass(base) {
    constructor(guard: Guard) {
      super(guard);
      // Under an async subclass, a result would be awaited.
      guard.arm(this, () => void disposeBase!.call(this));
      guard.ownsBase = true;
    }
  }
  // `await using` prefers the base's async method, which would skip the fields.
  Object.defineProperty(OverDisposable.prototype, Symbol.asyncDispose, { value: undefined });
  return OverDisposable;
}
