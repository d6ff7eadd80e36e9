import { expectFunction } from "../../core/checks.js";
import { home } from "../../homes/home.js";
import type { InPlaceInit } from "../../types/home.js";
import type { Memory } from "../../types/layout.js";
import { Block, regionOf, unsigned } from "../region.js";
import { SHAPE, nameOf, type LayoutType } from "../shape.js";
import { show } from "../views/values.js";
import { blockPlace } from "./block-place.js";
import { mallocAligned, type RawHeap } from "./malloc.js";

/** What `wasmHeap` needs of a wasm32 module's exports. */
export interface WasmAllocator {
  readonly memory: Memory;
  /** Returns 0 when there is no room. */
  readonly malloc: (size: number) => number;
  readonly free: (pointer: number) => unknown;
}

/**
 * A home in the heap of a WebAssembly module. Its views stay valid when the memory grows.
 *
 * @example
 * const heap = wasmHeap({ memory, malloc, free });
 * using buf = heap.pinInit(Buf.new());
 */
export function wasmHeap(allocator: WasmAllocator): InPlaceInit {
  const region = regionOf(allocator?.memory);
  expectFunction(allocator.malloc, "The malloc of wasmHeap()");
  expectFunction(allocator.free, "The free of wasmHeap()");
  const heap: RawHeap = {
    malloc(size) {
      // WebAssembly would wrap a larger size around, and give a block that is too small.
      const pointer = size < 2 ** 32 ? allocator.malloc(size) : 0;
      if (Number.isInteger(pointer)) return BigInt(unsigned(pointer));
      throw new TypeError(`malloc must return an address as a number, got ${show(pointer)}.`);
    },
    free: (pointer) => void allocator.free(Number(pointer)),
  };

  function allocate(type: LayoutType): Block {
    const { pointer, address } = mallocAligned(heap, type);
    if (address >= 0 && region.reaches(Number(address) + type[SHAPE].size)) {
      return new Block(region, Number(address), "reused", () => heap.free(pointer));
    }
    heap.free(pointer);
    throw new RangeError(
      `malloc put ${nameOf(type)} at ${pointer}, out of bounds for a memory of ` +
        `${region.bytes.length} bytes. Pass the memory of the same instance.`,
    );
  }

  return home(blockPlace(allocate));
}
