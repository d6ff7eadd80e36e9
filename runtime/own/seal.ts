import { refuse, throwIfAborted } from "../core/checks.js";
import { describe } from "../core/errors.js";
import { dropEventually } from "../core/ownership.js";
import { GUARD, type Callback } from "../core/protocol.js";
import type { Holdings } from "./holdings.js";

/** Makes disposing `given`, through the method `key`, the same as disposing `holdings`. */
export function seal(given: unknown, holdings: Holdings, key: symbol): object {
  const result = given as Record<symbol, Callback | undefined>;
  const expect = (isFit: boolean): unknown =>
    isFit ||
    refuse(`Cannot add a dispose method to ${describe(given)}. Return an unfrozen object.`, given);
  expect(Object.isExtensible(result));

  const former: typeof result = {};
  /** While the result itself is being closed, its methods have their former meaning. */
  let closing = false;
  // The other method too, if there is one: by itself, it would leave the rest open.
  for (const each of [Symbol.dispose, Symbol.asyncDispose]) {
    let original = result[each];
    if (original) {
      former[each] = () => {
        const once = original;
        original = undefined;
        return once?.call(result);
      };
    } else if (each !== key) continue;
    const value = (): unknown => {
      if (closing) return former[each] ? former[each]() : dropEventually(former);
      return each === Symbol.dispose ? void holdings.dispose(true) : holdings.dispose();
    };
    (value as unknown as typeof result)[GUARD] = () => holdings;
    const property = { value, configurable: true, writable: true, enumerable: false };
    expect(Reflect.defineProperty(result, each, property));
  }

  const owned = holdings.held.get(result);
  const custom = owned?.close;
  const close = (): unknown => {
    closing = true;
    try {
      return custom
        ? custom(result)
        : key === Symbol.dispose
          ? void former[key]?.()
          : dropEventually(former);
    } finally {
      closing = false;
    }
  };
  if (owned) {
    owned.close = close;
    if (!custom && holdings.remove(owned)) holdings.push(owned);
  } else if (former[Symbol.dispose] || former[Symbol.asyncDispose]) {
    holdings.keep({ value: result, close }, false, holdings.deadline?.late);
  }
  throwIfAborted(holdings.run);
  return (holdings.result = result);
}
