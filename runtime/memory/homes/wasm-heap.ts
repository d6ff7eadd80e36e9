import type { Heap } from "../../types/heap.js";
import type { Memory } from "../../types/layout.js";
import { Block, unsigned } from "../region.js";
import { nameOf, type AggregateShape, type ViewClass } from "../shape.js";
import { show } from "../show.js";
import { attempt } from "../views/cleanups.js";
import { heapOver } from "./heap.js";
import { mallocAligned, type RawHeap } from "./malloc.js";
import { partsOf } from "./wasm-module.js";

/** What `wasmHeap` needs of a wasm32 module's exports. */
export interface WasmAllocator {
  readonly memory: Memory;
  /** Returns 0 when there is no room. */
  readonly malloc: (size: number) => number;
  readonly free: (pointer: number) => unknown;
}

/** What `wasmHeap` needs of an Emscripten module. */
export interface EmscriptenHeap {
  readonly HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(pointer: number): unknown;
}

/** The `exports` of a `WebAssembly.Instance`, of which the types say nothing. */
interface WasmExports {
  readonly [name: string]: unknown;
}

/** An interface has no index signature, and its memory may have any name. */
type Exports = WasmExports | Omit<WasmAllocator, "memory">;

/**
 * A home in the heap of a WebAssembly module. Its views stay valid when the memory grows.
 *
 * @example
 * const heap = wasmHeap(await createModule());
 * using buf = heap.pinInit(Buf.new());
 */
export function wasmHeap(
  module: WasmAllocator | EmscriptenHeap | Exports | { readonly exports: Exports },
): Heap<number> {
  const { region, malloc, free } = partsOf(module);
  region.offsets = "addresses";

  function refusePointer(pointer: unknown): never {
    const error = new TypeError(`malloc must return an address as a number, got ${show(pointer)}.`);
    // That of a 64-bit module is a block all the same.
    throw attempt({ error }, () => typeof pointer === "bigint" && free(pointer))!.error;
  }

  const heap: RawHeap<number> = {
    malloc(size) {
      // WebAssembly would wrap a larger size around, and give a block that is too small.
      const pointer = size < 2 ** 32 ? malloc(size) : 0;
      return Number.isInteger(pointer) ? unsigned(pointer as number) : refusePointer(pointer);
    },
    free,
    gap: (pointer, align) => -pointer & (align - 1),
  };

  const freeing = (pointer: number) => (): void => void free(pointer);

  function freeBlock(this: Block): void {
    free(this.offset);
  }

  function allocate(type: ViewClass, shape: AggregateShape): Block {
    const pointer = mallocAligned(heap, type, shape);
    const at = pointer + heap.gap(pointer, shape.align);
    // Most blocks need no closure of their own.
    const release = at === pointer ? freeBlock : freeing(pointer);
    try {
      if (at > 0 && region.reaches(at + shape.size))
        return new Block(region, at, "reused", release);
      return refuseBounds(type, pointer, region.bytes.length);
    } catch (error) {
      throw attempt({ error }, freeing(pointer))!.error;
    }
  }

  return heapOver(region, allocate);
}

function refuseBounds(type: ViewClass, pointer: number, length: number): never {
  throw new RangeError(
    `malloc put ${nameOf(type)} at ${pointer}, out of bounds for a memory of ${length} bytes. ` +
      "Pass the memory of the same instance.",
  );
}
