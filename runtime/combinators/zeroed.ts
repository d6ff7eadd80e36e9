import { refuse } from "../core/checks.js";
import { addError, describe } from "../core/errors.js";
import { adopt, type Guard } from "../core/guard.js";
import { isDisposable } from "../core/ownership.js";
import { GUARD, INIT_OK, ZERO_FILL, type Guarded, type SlotType } from "../core/protocol.js";
import type { Thrown } from "../core/protocol.js";
import { checkedRecipe } from "../core/checked-recipe.js";
import { runOrThrow } from "../homes/run.js";
import type { Expecting, Init } from "../types/initializer.js";
import type { Zeroed } from "../types/literal.js";
import type { HasFields, Zeroable } from "../types/pin-data.js";

type NoZero = "Give the class a static zero() that returns every field";

interface ZeroableType extends SlotType {
  readonly [ZERO_FILL]?: (slot: unknown) => void;
  zero(): Record<string, unknown>;
}

/** A synchronous guard has `fields`, and an async one has `own`. */
type OwningGuard = Guard & { own?(value: unknown): unknown };

function expectZeroable(given: unknown): ZeroableType {
  const type = given as ZeroableType | undefined;
  if (type?.[ZERO_FILL] || typeof type?.zero === "function") return type;
  return refuse(
    `${describe(type)} is not Zeroable. Give it a static zero() that returns every field.`,
  );
}

/** What `...zeroed(T)` expands to. */
export function zeroFill(slot: object, given: unknown): void {
  const type = expectZeroable(given);
  if (type[ZERO_FILL]) return type[ZERO_FILL](slot);
  const guard = (slot as Partial<Guarded<OwningGuard>>)[GUARD]?.();
  const name = describe(slot.constructor);
  if (!(slot instanceof type) || !guard) {
    refuse(`...zeroed(${describe(type)}) cannot start ${name}. Name the same class.`);
  }
  const zero = type.zero();
  const fields = { ...zero };
  // A finished object owns its fields itself.
  ownEach(guard, isDisposable(zero) ? [zero] : [...new Set(Object.values(fields))]);
  guard.fields &&= [...new Set([...Object.keys(fields), ...guard.fields])];
  Object.assign(slot, fields);
}

/** One that is refused must not keep the others from being dropped. */
function ownEach(guard: OwningGuard, values: readonly unknown[]): void {
  let refusal: Thrown | undefined;
  for (const value of values) {
    try {
      if (guard.own) guard.own(value);
      else adopt(guard, value);
    } catch (error) {
      refusal = addError(refusal, error);
    }
  }
  if (refusal) throw refusal.error;
}

/** An initializer that gives every field of a `Zeroable` type its zero. */
export function initZeroed<T extends HasFields<object> & Disposable, C = unknown>(
  type: Expecting<C, Zeroable<T>, NoZero>,
): Init<T>;
export function initZeroed(type: unknown): unknown {
  const fill = (slot: object): unknown => {
    zeroFill(slot, type);
    return INIT_OK;
  };
  return checkedRecipe(expectZeroable(type), fill, true, []);
}

/**
 * A value of a `Zeroable` type with every field at zero. Spread as the first entry of a macro's
 * literal, it zeroes the slot instead, so that fields may be left out.
 *
 * @example
 * init(Stats, { ...zeroed(Stats), name: "disk" });
 */
export function zeroed<T extends HasFields<object>, C = unknown>(
  type: Expecting<C, Zeroable<T>, NoZero>,
): Zeroed<T> {
  return runOrThrow(initZeroed(type as never));
}
