import { refuse } from "../core/checks.js";
import { describe } from "../core/errors.js";
import { GUARD, type Callback } from "../core/protocol.js";

/** Gives the result of `assemble` its dispose method. `guard` is for those who own the result. */
export function seal(result: unknown, key: symbol, method: Callback, guard: () => unknown): void {
  (method as Callback & { [GUARD]: unknown })[GUARD] = guard;
  if (
    !Object.isExtensible(result) ||
    !Reflect.defineProperty(result as object, key, {
      value: method,
      configurable: true,
      enumerable: false,
    })
  ) {
    refuse(`Cannot extend ${describe(result)}. Return an unfrozen object.`, result);
  }
}
