import { describe } from "../core/errors.js";
import { INIT_OK, ZERO_FILL, type Slot } from "../core/protocol.js";
import { checkedRecipe } from "../core/recipe.js";
import { runOrThrow } from "../homes/run.js";
import type { Init, Refused } from "../types/initializer.js";
import type { Zeroed } from "../types/literal.js";
import type { HasFields, Zeroable } from "../types/pin-data.js";

type NoZero = "Give the class a static zero() that returns every field";

function expectZeroable(type: Slot): void {
  if (!type?.[ZERO_FILL] && typeof type?.zero !== "function") {
    throw new TypeError(
      `${describe(type)} is not Zeroable. Give it a static zero() that returns every field.`,
    );
  }
}

/** What `...zeroed(T)` expands to. */
export function zeroFill(slot: Slot, type: Slot): void {
  expectZeroable(type);
  if (type[ZERO_FILL]) return type[ZERO_FILL](slot);
  if (!(slot instanceof type)) {
    throw new TypeError(
      `...zeroed(${describe(type)}) cannot start ${describe(slot.constructor)}. Name the same class.`,
    );
  }
  Object.assign(slot, type.zero());
}

/** An initializer that gives every field of a `Zeroable` type its zero. */
export function initZeroed<T extends HasFields<object> & Disposable>(
  type: Zeroable<T> | Refused<NoZero>,
): Init<T> {
  expectZeroable(type);
  const fill = (slot: Slot): unknown => {
    zeroFill(slot, type);
    return INIT_OK;
  };
  return checkedRecipe(type as Slot, fill, true) as Slot;
}

/**
 * A value of a `Zeroable` type with every field at zero. Spread as the first entry of a macro's
 * literal, it zeroes the slot instead, so that fields may be left out.
 *
 * @example
 * init(Stats, { ...zeroed(Stats), name: "disk" });
 */
export function zeroed<T extends HasFields<object>>(
  type: Zeroable<T> | Refused<NoZero>,
): Zeroed<T> {
  return runOrThrow(initZeroed(type as Slot));
}
