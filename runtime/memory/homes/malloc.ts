import { AllocError } from "../alloc-error.js";
import { nameOf, type AggregateShape, type ViewClass } from "../shape.js";

/** `malloc` and `free`, with unsigned addresses. */
export interface RawHeap<Pointer extends number | bigint> {
  /** Gives 0 when there is no room. */
  malloc(size: number): Pointer;
  free(pointer: Pointer): void;
  /** How many bytes after `pointer` the next multiple of `align` lies. */
  gap(pointer: Pointer, align: number): number;
}

/** The alignment that every common `malloc` gives. */
const USUAL_ALIGN = 8;

/** Allocates a value, and gives the pointer to free. The value lies `heap.gap` bytes after it. */
export function mallocAligned<Pointer extends number | bigint>(
  heap: RawHeap<Pointer>,
  type: ViewClass,
  { size, align }: AggregateShape,
): Pointer {
  // malloc(0) may return NULL.
  const least = size || 1;
  if (align <= USUAL_ALIGN) {
    const pointer = heap.malloc(least) || refuseRoom(type, size);
    if (heap.gap(pointer, align) === 0) return pointer;
    heap.free(pointer);
  }
  return heap.malloc(least + align - 1) || refuseRoom(type, size);
}

function refuseRoom(type: ViewClass, size: number): never {
  throw new AllocError(`malloc has no room for the ${size} bytes of ${nameOf(type)}.`, size);
}
