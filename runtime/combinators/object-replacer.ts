import { describe } from "../core/errors.js";
import { Guard } from "../core/guard.js";
import { GUARD, KIND, LIVE, type Slot, type SlotType } from "../core/protocol.js";
import { slotFor } from "../core/recipe.js";
import type { Replacer } from "./update.js";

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

/** Notes which properties an initializer writes, since a class may give a field a default. */
class RecordingGuard extends Guard {
  readonly written = new Set<string>();
  readonly #object: Slot;

  constructor(type: SlotType) {
    super();
    this.#object = slotFor(type, this);
    constructedKeys(type, this.#object);
    this.slot = new Proxy(this.#object, {
      // The object, not the proxy, is the receiver: accessors may use `#private` state.
      get: (object, key): unknown => object[key],
      set: (object, key, value): boolean => {
        if (typeof key === "string") this.written.add(key);
        return Reflect.set(object, key, value);
      },
    });
  }

  override finish(): Slot {
    this.slot = this.#object;
    return super.finish();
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
      if (target[GUARD]?.state !== LIVE) {
        throw new TypeError(`This ${name} is disposed or unfinished. Build a new one instead.`);
      }
      if (target[GUARD].ownsBase) {
        throw new TypeError(`The disposable base of ${name} cannot be rebuilt. Use a StackInit.`);
      }
      if (!Object.isExtensible(target)) {
        throw new TypeError(`This ${name} is frozen or sealed. Build a new one instead.`);
      }
    },

    openAside: () => new RecordingGuard(type),

    commit(aside: Slot): void {
      const guard: RecordingGuard = aside[GUARD];
      const constructed = constructedKeys(type);
      const fields = Object.keys(aside).filter(
        (key) => guard.written.has(key) || !constructed.has(key),
      );
      try {
        target[Symbol.dispose]();
      } finally {
        deleteFieldsExcept(new Set(fields));
        for (const key of fields) target[key] = aside[key];
        guard.slot = target;
        target[GUARD] = guard;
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
