import { AllocError } from "../alloc-error.js";
import { SHAPE, nameOf, type AggregateShape, type RecordShape, type ViewClass } from "../shape.js";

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

/** How many bytes to allocate: never 0, for which `malloc` may return NULL. */
export function roomFor(shape: AggregateShape): number {
  const { size, align } = shape;
  if ((size & (align - 1)) === 0) return size || 1;
  // A short `withLength` ends inside the padding of its struct, all of which C may write.
  return Math.max(size, (shape as RecordShape).sizedFrom?.type[SHAPE].size ?? 0);
}

/** Allocates a value, and gives the pointer to free. The value lies `heap.gap` bytes after it. */
export function mallocAligned<Pointer extends number | bigint>(
  heap: RawHeap<Pointer>,
  type: ViewClass,
  shape: AggregateShape,
): Pointer {
  const { size, align } = shape;
  const least = roomFor(shape);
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
