/// <reference lib="esnext.disposable" preserve="true" />
import koffi from "koffi";
import { expectFunction } from "./core/checks.js";
import { AllocError } from "./memory/alloc-error.js";
import { heapOver } from "./memory/homes/heap.js";
import { mallocAligned, type RawHeap } from "./memory/homes/malloc.js";
import { Block, Region, type Origin } from "./memory/region.js";
import { nameOf, type AggregateShape, type ViewClass } from "./memory/shape.js";
import { show } from "./memory/show.js";
import { attempt } from "./memory/views/cleanups.js";
import { isPointer } from "./memory/views/pointers.js";
import type { Heap } from "./types/heap.js";

/** A C library's own allocator, declared with koffi. */
export interface NativeAllocator {
  /** Returns `null` or 0 when there is no room. */
  readonly malloc: (size: number) => bigint | number | null;
  readonly free: (pointer: bigint) => unknown;
}

const gap = (pointer: bigint, align: number): number => Number(-pointer & BigInt(align - 1));

const zeroingHeap: RawHeap<bigint> = {
  malloc(size) {
    try {
      // In words, because koffi counts to 2³¹ only.
      return koffi.alloc("uint64_t", Math.ceil(size / 8)) as bigint;
    } catch {
      return 0n;
    }
  },
  free: (pointer) => koffi.free(pointer),
  gap,
};

function heapOf(allocator: NativeAllocator): RawHeap<bigint> {
  expectFunction(allocator?.malloc, "The malloc of nativeHeap()");
  expectFunction(allocator.free, "The free of nativeHeap()");
  return {
    malloc(size) {
      const pointer = allocator.malloc(size);
      if (pointer === null) return 0n;
      if (isPointer(pointer)) return BigInt.asUintN(64, BigInt(pointer));
      throw new TypeError(`malloc must return a pointer, got ${show(pointer)}.`);
    },
    free: (pointer) => void allocator.free(pointer),
    gap,
  };
}

/** Empties every typed array over `buffer`. They would otherwise go on to reach freed memory. */
function detach(buffer: ArrayBuffer): void {
  if (buffer.byteLength === 0) return;
  if ((buffer as Partial<ArrayBuffer>).transfer) return void buffer.transfer(0);
  // Node 20 has no `transfer`, and will not clone native memory away. A byte stream does take it.
  const bytes = new Uint8Array(buffer);
  void new ReadableStream({ type: "bytes", start: (controller) => controller.enqueue(bytes) });
}

function reach(base: bigint, size: number): Region {
  const buffer = size > 0 ? koffi.view(base, size) : new ArrayBuffer(0);
  return new Region(buffer, { native: { base, reach } });
}

function hold(region: Region, free: () => void, origin: Origin = "reused"): Block {
  return new Block(region, 0, origin, () => {
    detach(region.memory as ArrayBuffer);
    free();
  });
}

/**
 * A home in the process's own heap, for C libraries loaded with koffi. `addressOf` gives a
 * pointer to pass to them. Name an `allocator` where a library wants its own used.
 *
 * @example
 * using stream = nativeHeap().pinInit(ZStream.new());
 * deflate(addressOf(stream), Z_FINISH);
 */
export function nativeHeap(allocator?: NativeAllocator): Heap<bigint> {
  const heap = allocator === undefined ? zeroingHeap : heapOf(allocator);

  function allocate(type: ViewClass, shape: AggregateShape): Block {
    const { size, align } = shape;
    const pointer = mallocAligned(heap, type, shape);
    const free = (): void => heap.free(pointer);
    try {
      const region = reach(pointer + BigInt(gap(pointer, align)), size);
      return hold(region, free, allocator ? "reused" : "fresh");
    } catch (cause) {
      const problem = `Cannot reach the ${size} bytes of ${nameOf(type)}.`;
      throw attempt({ error: new AllocError(problem, size, { cause }) }, free)!.error;
    }
  }

  return heapOver(reach(0n, 0), allocate, (region, _, free) => hold(region, free));
}
