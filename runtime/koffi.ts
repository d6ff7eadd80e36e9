/// <reference lib="esnext.disposable" preserve="true" />
import koffi from "koffi";
import { expectFunction } from "./core/checks.js";
import type { Slot } from "./core/protocol.js";
import { home } from "./homes/home.js";
import { AllocError } from "./memory/alloc-error.js";
import { blockPlace } from "./memory/homes/block-place.js";
import { mallocAligned, type RawHeap } from "./memory/homes/malloc.js";
import { Block, Region } from "./memory/region.js";
import { SHAPE, nameOf, type LayoutType } from "./memory/shape.js";
import { show } from "./memory/views/values.js";
import type { InPlaceInit } from "./types/home.js";

/** A C library's own allocator, declared with koffi. */
export interface NativeAllocator {
  /** Returns `null` or 0 when there is no room. */
  readonly malloc: (size: number) => bigint | number | null;
  readonly free: (pointer: bigint) => unknown;
}

const zeroingHeap: RawHeap = {
  malloc(size) {
    try {
      // In words, because koffi counts to 2³¹ only.
      return koffi.alloc("uint64_t", Math.ceil(size / 8));
    } catch {
      return 0n;
    }
  },
  free: (pointer) => koffi.free(pointer),
};

function heapOf(allocator: NativeAllocator): RawHeap {
  expectFunction(allocator?.malloc, "The malloc of nativeHeap()");
  expectFunction(allocator.free, "The free of nativeHeap()");
  return {
    malloc(size) {
      const pointer = allocator.malloc(size);
      if (pointer === null) return 0n;
      if (typeof pointer === "bigint" || Number.isSafeInteger(pointer)) {
        return BigInt.asUintN(64, BigInt(pointer));
      }
      throw new TypeError(`malloc must return a pointer, got ${show(pointer)}.`);
    },
    free: (pointer) => void allocator.free(pointer),
  };
}

/** Empties every typed array over `buffer`. They would otherwise go on to reach freed memory. */
function detach(buffer: ArrayBuffer): void {
  if (buffer.byteLength === 0) return;
  if ((buffer as Slot).transfer) return void buffer.transfer(0);
  // Node 20 has no `transfer`, and will not clone native memory away. A byte stream does take it.
  const bytes = new Uint8Array(buffer);
  void new ReadableStream({ type: "bytes", start: (controller) => controller.enqueue(bytes) });
}

/**
 * A home in the process's own heap, for C libraries loaded with koffi. `addressOf` gives a
 * pointer to pass to them. Name an `allocator` where a library wants its own used.
 *
 * @example
 * using stream = nativeHeap().pinInit(ZStream.new());
 * deflate(addressOf(stream), Z_FINISH);
 */
export function nativeHeap(allocator?: NativeAllocator): InPlaceInit {
  const heap = allocator === undefined ? zeroingHeap : heapOf(allocator);

  function allocate(type: LayoutType): Block {
    const { size } = type[SHAPE];
    const { pointer, address } = mallocAligned(heap, type);
    try {
      const buffer = size > 0 ? koffi.view(address, size) : new ArrayBuffer(0);
      return new Block(new Region(buffer, address), 0, allocator ? "reused" : "fresh", () => {
        detach(buffer);
        heap.free(pointer);
      });
    } catch (cause) {
      heap.free(pointer);
      throw new AllocError(`Cannot reach the ${size} bytes of ${nameOf(type)}.`, size, { cause });
    }
  }

  return home(blockPlace(allocate));
}
