import type { LayoutType, ViewClass } from "../shape.js";

const MOST_KEPT = 64;

type Make = (base: LayoutType, length: number) => ViewClass;

/**
 * Remembers the layouts that `make` has made lately. A new class is slow to make, and slows down
 * the code that meets it after others.
 */
export function byLength(make: Make): Make {
  const made = new WeakMap<LayoutType, Map<number, ViewClass>>();
  return (base, length) => {
    let known = made.get(base);
    if (!known) made.set(base, (known = new Map<number, ViewClass>()));
    if (!known.has(length)) {
      if (known.size === MOST_KEPT) known.clear();
      known.set(length, make(base, length));
    }
    return known.get(length)!;
  };
}
