import { AllocError } from "../alloc-error.js";
import { SHAPE, nameOf, type LayoutType, type Shape } from "../shape.js";

/** `malloc` and `free`, with unsigned addresses. */
export interface RawHeap {
  malloc(size: number): bigint;
  free(pointer: bigint): void;
}

/** The alignment that every common `malloc` gives. */
const USUAL_ALIGN = 8;

/** Allocates a `type`. It lies at `address`, and `pointer` is what to free. */
export function mallocAligned(
  heap: RawHeap,
  type: LayoutType,
): { pointer: bigint; address: bigint } {
  const { size, align }: Shape = type[SHAPE];
  const step = BigInt(align);

  function malloc(slack: number): bigint {
    // malloc(0) may return NULL.
    const pointer = heap.malloc((size || 1) + slack);
    if (pointer !== 0n) return pointer;
    throw new AllocError(`malloc has no room for the ${size} bytes of ${nameOf(type)}.`, size);
  }

  if (align <= USUAL_ALIGN) {
    const pointer = malloc(0);
    if (pointer % step === 0n) return { pointer, address: pointer };
    heap.free(pointer);
  }
  const pointer = malloc(align - 1);
  return { pointer, address: ((pointer + step - 1n) / step) * step };
}
