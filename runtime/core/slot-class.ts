import { BUILDING, GUARD, type Slot } from "./protocol.js";

// A base constructor that returns its argument lets a subclass add a private field to any object.
const Existing = function (target: object): object {
  return target;
} as unknown as new (target: object) => object;

// A private field is the one kind of state that neither spread nor console.log sees. It is added
// here, not by the base class, so that classes that keep their own guard do not pay for it.
class WithGuard extends Existing {
  #guard: Slot;

  static access(target: object, guard: Slot): Slot {
    if (#guard in target) return (target.#guard = guard ?? target.#guard);
    return (new WithGuard(target).#guard = guard);
  }
}

/** Stands in for a base class where there is none. */
export const Root = class {};

/** What `PinData` and `AsyncPinData` share: only a run can construct one, and it holds a guard. */
export function slotClass(
  Base: new () => object,
): new (guard: Slot) => { [GUARD](guard?: Slot): Slot } {
  return class extends Base {
    constructor(guard: Slot) {
      if (guard?.state !== BUILDING || guard.slot !== undefined) refuseNew(new.target.name);
      super();
      guard.slot = this;
    }

    [GUARD](guard?: Slot): Slot {
      return WithGuard.access(this, guard);
    }
  };
}

export function refuseNew(name: string): never {
  throw new TypeError(`Cannot call new ${name}(). Use Box.pinInit(pinInit(${name}, { … })).`);
}
