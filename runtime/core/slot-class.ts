import { refuse } from "./checks.js";
import { BUILDING, GUARD, type Guarded, type SlotType, type State } from "./protocol.js";

/** What a constructor is handed: the guard, synchronous or not, of the run that calls it. */
export interface Token {
  readonly state: State;
  slot: unknown;
}

// A base constructor that returns its argument lets a subclass add a private field to any object.
const Existing = function (target: object): object {
  return target;
} as unknown as new (target: object) => object;

// A private field is the one kind of state that neither spread nor console.log sees. It is added
// here, not by the base class, so that classes that keep their own guard do not pay for it.
class WithGuard extends Existing {
  #guard: unknown;

  static access(target: object, guard: unknown): unknown {
    if (#guard in target) return (target.#guard = guard ?? target.#guard);
    return (new WithGuard(target).#guard = guard);
  }
}

/** Stands in for a base class where there is none. */
export const Root = class {};

/** What `PinData` and `AsyncPinData` share: only a run can construct one, and it holds a guard. */
export function slotClass<G extends Token>(Base: new () => object): new (guard: G) => Guarded<G> {
  return class extends Base {
    constructor(guard: G) {
      if (guard?.state !== BUILDING || guard.slot !== undefined) refuseNew(new.target.name);
      super();
      guard.slot = this;
    }

    [GUARD](guard?: G): G {
      return WithGuard.access(this, guard) as G;
    }
  };
}

export function refuseNew(name: string): never {
  return refuse(`Cannot call new ${name}(). Use Box.pinInit().`);
}

/** The properties that each class's body and base set up. `reinit` never deletes those. */
export const constructedKeys: WeakMap<object, readonly string[]> = /* @__PURE__ */ new WeakMap();

/** Makes the object for a guard, unless a place has supplied one. */
export function slotFor<T>(type: SlotType<T>, guard: Token): T {
  let slot = guard.slot as Guarded<Token> | undefined;
  if (!slot) {
    slot = new type(guard as never) as Guarded<Token>;
    if (!constructedKeys.has(type)) constructedKeys.set(type, Object.keys(slot));
  }
  slot[GUARD](guard);
  return slot as T;
}
