/**
 * The same function, which the engine will not inline. In a hot loop even a call that is made once
 * counts as frequent, and inlining it would use up the budget that the accessors need.
 */
export function outOfLine<F extends (...values: never[]) => unknown>(rare: F): F {
  return new Proxy(rare, {});
}
