import { refuse } from "../core/checks.js";
import { addError, describe } from "../core/errors.js";
import { Guard } from "../core/guard.js";
import { GUARD, KIND, LIVE, type Guarded, type SlotType, type Thrown } from "../core/protocol.js";
import type { Replacer } from "../core/replacer.js";
import { constructedKeys, slotFor } from "../core/slot-class.js";
import type { AsideGuard } from "./observed-fields.js";

type Target = Guarded<Guard> & Disposable & Record<string, unknown>;

/** The guard of the second object, which passes to the target when the fields do. */
class Aside extends Guard implements AsideGuard {
  readonly assigned = new Map<string, unknown>();

  constructor(type: SlotType) {
    super();
    const aside = slotFor(type, this) as object;
    const seen = new Set<string>();
    for (
      let holder = aside;
      Object.getPrototypeOf(holder);
      holder = Object.getPrototypeOf(holder)
    ) {
      for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
        const isOwn = holder === aside;
        const takesWrites = isOwn
          ? property.configurable && (property.writable || property.set)
          : property.set;
        if (takesWrites && !seen.has(key)) this.#noteWrites(aside, key, property, isOwn);
        seen.add(key);
      }
    }
  }

  // The target's setter has to get what was written, which may not be what the getter gives.
  #noteWrites(aside: object, key: string, property: PropertyDescriptor, isOwn: boolean): void {
    let value: unknown = property.value;
    Object.defineProperty(aside, key, {
      configurable: true,
      enumerable: isOwn && property.enumerable,
      get: property.get ?? ((): unknown => value),
      set: (written: unknown): void => {
        property.set?.call(aside, written);
        this.assigned.set(key, (value = written));
      },
    });
  }
}

function tryTo(action: () => void, thrown?: Thrown): Thrown | undefined {
  try {
    action();
    return thrown;
  } catch (error) {
    return addError(thrown, error);
  }
}

export function objectReplacer(object: object): Replacer {
  const target = object as Target;
  const type: SlotType = target && Object.getPrototypeOf(target)?.constructor;
  if (type?.[KIND] !== "sync") {
    refuse(
      `Cannot replace the contents of ${describe(target)}. It must be a PinData object or a struct.`,
    );
  }

  /** Drops the old contents. The object lives on under `next`, so its owner hears nothing. */
  function vacate(next: Guard): Thrown | undefined {
    const old = target[GUARD]();
    if (old.watch) [next.watch, old.watch] = [old.watch, undefined];
    next.slot = target;
    // The method that `assembleSync` gives its result would close all that the owner holds.
    const holder =
      GUARD in target[Symbol.dispose] ? (Object.getPrototypeOf(target) as Target) : target;
    return tryTo(() => holder[Symbol.dispose].call(target));
  }

  function deleteFieldsExcept(kept: readonly string[]): void {
    const staying = new Set([...kept, ...(constructedKeys.get(type) ?? [])]);
    // Last to first, which keeps the object out of dictionary mode.
    for (const key of target[GUARD]().fields?.toReversed() ?? []) {
      if (!staying.has(key)) Reflect.deleteProperty(target, key);
    }
  }

  return {
    type,

    expectLive(): void {
      const name = describe(type);
      if (target[GUARD]()?.state !== LIVE) {
        refuse(`This ${name} is disposed or unfinished. Build a new one instead.`);
      }
      if (target[GUARD]().ownsBase) {
        refuse(`The disposable base of ${name} cannot be rebuilt. Use a StackInit.`);
      }
      if (!Object.isExtensible(target)) {
        refuse(`This ${name} is frozen or sealed. Build a new one instead.`);
      }
    },

    openAside: () => new Aside(type),

    commit(built: object): void {
      const aside = built as Target;
      const guard = aside[GUARD]() as Aside;
      const { assigned, fields = Object.keys(aside) } = guard;
      let thrown = vacate(guard);
      deleteFieldsExcept(fields);
      target[GUARD](guard);
      for (const key of fields) {
        const value = assigned.has(key) ? assigned.get(key) : aside[key];
        thrown = tryTo(() => (target[key] = value), thrown);
      }
      assigned.clear();
      if (thrown) throw thrown.error;
    },

    reopen(): Guard {
      const guard = new Guard();
      const thrown = vacate(guard);
      if (thrown) guard.unwind(thrown);
      deleteFieldsExcept([]);
      return guard;
    },
  };
}
