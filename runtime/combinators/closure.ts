import { expectSyncFunction, finishStep } from "../core/checks.js";
import { GuardHandle, expectOpen, type DropGuard } from "../core/drop-guard.js";
import { INIT_OK, type SlotGuard, type SlotType } from "../core/protocol.js";
import { checkedRecipe } from "../core/checked-recipe.js";
import type { Init, PinInit } from "../types/initializer.js";
import type { Class, FieldsOf, HasFields } from "../types/pin-data.js";
import type { ErrIn, SyncStep } from "../types/result.js";
import { observeFields } from "./observed-fields.js";

/** `T` with its fields writable, as they are while it is being built. */
export type Unfinished<T extends HasFields<object>> = Omit<T, keyof FieldsOf<T>> & {
  -readonly [P in keyof FieldsOf<T>]: FieldsOf<T>[P];
};

function closureRecipe<I>(type: SlotType, write: unknown, movable: boolean): I {
  const closure = expectSyncFunction(write, "The closure");
  const fill = (slot: object, guard: SlotGuard & { uncheck?(): void }): unknown => {
    // A struct checks that each member is written, unless it is told otherwise.
    guard.uncheck?.();
    finishStep(closure(slot, new GuardHandle(guard)), "The closure");
    // A closure that disposed its guard has dropped the fields it wrote.
    expectOpen(guard);
    return INIT_OK;
  };
  return checkedRecipe(type, observeFields(type, fill), movable) as I;
}

/**
 * Writes a slot by hand, with no transformer and no check that every field is written. What the
 * closure arms on `guard` belongs to the object. To fail, throw or return an `err`; to give
 * `guard.from` an initializer that can fail, annotate it as `DropGuard<E>`.
 *
 * @example
 * pinInitFromClosure(Foo, (slot, guard) => {
 *   slot.a = guard.from(CMutex.new(42));
 *   slot.b = 24;
 * });
 */
export function pinInitFromClosure<T extends HasFields<object> & Disposable, R, E = never>(
  type: Class<T>,
  write: (slot: Unfinished<T>, guard: DropGuard<E>) => SyncStep<R>,
): PinInit<T, NoInfer<E> | ErrIn<R>> {
  return closureRecipe(type, write, false);
}

/** `pinInitFromClosure` for a closure that keeps no reference to the slot, so it may be moved. */
export function initFromClosure<T extends HasFields<object> & Disposable, R, E = never>(
  type: Class<T>,
  write: (slot: Unfinished<T>, guard: DropGuard<E>) => SyncStep<R>,
): Init<T, NoInfer<E> | ErrIn<R>> {
  return closureRecipe(type, write, true);
}
