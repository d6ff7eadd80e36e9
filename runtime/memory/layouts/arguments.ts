import { show } from "../show.js";

export function expectCount(count: number, role: string, least = 0): void {
  if (Number.isSafeInteger(count) && count >= least) return;
  throw new RangeError(`${role} must be a whole number, ${least} or more, got ${show(count)}.`);
}

export function expectAlignment(align: number, role: string): void {
  if (Number.isInteger(align) && align > 0 && align <= 2 ** 30 && !(align & (align - 1))) return;
  throw new RangeError(`${role} must be a power of two, got ${show(align)}.`);
}
