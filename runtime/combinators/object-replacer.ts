import { describe } from "../core/errors.js";
import { Guard, drainOwned } from "../core/guard.js";
import { GUARD, KIND, LIVE } from "../core/protocol.js";
import type { Slot, SlotType, Thrown } from "../core/protocol.js";
import { slotFor } from "../core/recipe.js";
import type { Replacer } from "../core/replacer.js";

const constructedKeysByType = /* @__PURE__ */ new WeakMap<SlotType, Set<string>>();

/** The properties that the class body and its base set up. They are not fields, so they stay. */
function constructedKeys(type: SlotType, blank?: object): Set<string> {
  let keys = constructedKeysByType.get(type);
  if (!keys) {
    keys = new Set(Object.keys(blank ?? new type(new Guard())));
    constructedKeysByType.set(type, keys);
  }
  return keys;
}

/** The guard of the second object, which passes to the target when the fields do. */
class AsideGuard extends Guard {
  /** The constructed properties that the initializer wrote: a class may give a field a default. */
  readonly overwritten = new Set<string>();
  readonly #aside: Slot;

  constructor(type: SlotType) {
    super();
    const aside = (this.#aside = slotFor(type, this));
    for (const key of constructedKeys(type, aside)) {
      const property = Object.getOwnPropertyDescriptor(aside, key);
      if (!property?.writable || !property.configurable) continue;
      let { value } = property;
      const set = (written: unknown): void => {
        this.overwritten.add(key);
        value = written;
      };
      Object.defineProperty(aside, key, { get: (): unknown => value, set });
    }
  }

  // What an optimized class owns stays in the private fields of the second object.
  override unwind(thrown?: Thrown): void {
    super.unwind(drainOwned(this.#aside, thrown));
  }
}

export function objectReplacer(target: Slot): Replacer {
  const type: SlotType = target && Object.getPrototypeOf(target)?.constructor;
  if (type?.[KIND] !== "sync") {
    throw new TypeError(
      `Cannot replace the contents of ${describe(target)}. It must be a PinData object or a struct.`,
    );
  }

  function deleteFieldsExcept(kept: ReadonlySet<string>): void {
    const constructed = constructedKeys(type);
    // Last to first, which keeps the object out of dictionary mode.
    for (const key of Object.keys(target).toReversed()) {
      if (!constructed.has(key) && !kept.has(key)) delete target[key];
    }
  }

  return {
    type,

    expectLive(): void {
      const name = describe(type);
      if (target[GUARD]()?.state !== LIVE) {
        throw new TypeError(`This ${name} is disposed or unfinished. Build a new one instead.`);
      }
      if (target[GUARD]().ownsBase) {
        throw new TypeError(`The disposable base of ${name} cannot be rebuilt. Use a StackInit.`);
      }
      if (!Object.isExtensible(target)) {
        throw new TypeError(`This ${name} is frozen or sealed. Build a new one instead.`);
      }
    },

    openAside: () => new AsideGuard(type),

    commit(aside: Slot): void {
      const guard: AsideGuard = aside[GUARD]();
      const constructed = constructedKeys(type);
      const fields = Object.keys(aside).filter(
        (key) => guard.overwritten.has(key) || !constructed.has(key),
      );
      try {
        target[Symbol.dispose]();
      } finally {
        deleteFieldsExcept(new Set(fields));
        for (const key of fields) target[key] = aside[key];
        guard.slot = target;
        target[GUARD](guard);
      }
    },

    reopen(): Guard {
      constructedKeys(type);
      target[Symbol.dispose]();
      deleteFieldsExcept(new Set());
      const guard = new Guard();
      guard.slot = target;
      return guard;
    },
  };
}
