import { DROPPED, LIVE, type Thrown } from "../../core/protocol.js";
import type { Heap } from "../../types/heap.js";
import type { Memory } from "../../types/layout.js";
import { AllocError } from "../alloc-error.js";
import { expectCount } from "../layouts/arguments.js";
import { Block, regionOf } from "../region.js";
import { nameOf, type AggregateShape, type ViewClass } from "../shape.js";
import { cellOf } from "../views/cell-of.js";
import { attempt } from "../views/cleanups.js";
import { FreeSpace } from "./free-space.js";
import { newBuffer } from "./fresh.js";
import { heapOver } from "./heap.js";
import { roomFor } from "./malloc.js";

/** A home that shares out one memory. Disposing it drops the values it holds, newest first. */
export interface Arena<M extends Memory = Memory> extends Heap<number>, Disposable {
  /** The memory, for `view`. An address is an offset in it. */
  readonly memory: M;
}

/**
 * A home in a new buffer of `size` bytes, or in the whole of `memory`. The bytes of a disposed
 * value are used again.
 *
 * @example
 * using frame = arena(65_536);
 * const origin = frame.init(init(Point, { x: 0, y: 0 }));
 */
export function arena<M extends Memory | number>(
  memoryOrSize: M,
): Arena<M extends Memory ? M : ArrayBuffer> {
  const isSize = typeof memoryOrSize === "number";
  if (isSize) expectCount(memoryOrSize, "The size of an arena");
  const region = regionOf(isSize ? newBuffer(memoryOrSize, "an arena") : memoryOrSize);
  if (isSize) region.offsets = "foreign";
  const space = new FreeSpace(region.bytes.byteOffset);
  const blocks = new Set<Block>();
  let disposed = false;

  function hold(at: number, release: () => void): Block {
    const block = new Block(region, at, "reused", () => {
      blocks.delete(block);
      release();
    });
    blocks.add(block);
    return block;
  }

  function expectOpen(): void {
    if (disposed) throw new TypeError("This arena is disposed. Make a new one.");
  }

  function allocate(type: ViewClass, shape: AggregateShape): Block {
    const { size, align } = shape;
    expectOpen();
    const span = space.take(roomFor(shape), align, (end) => region.reaches(end));
    if (!span) {
      throw new AllocError(
        `The arena of ${region.bytes.length} bytes has no room for the ${size} of ` +
          `${nameOf(type)}. Dispose a value, or make the arena larger.`,
        size,
      );
    }
    return hold(span.at, () => space.give(span));
  }

  function dispose(): void {
    if (disposed) return;
    disposed = true;
    let thrown: Thrown | undefined;
    for (const block of [...blocks].reverse()) {
      const { view } = block;
      const cell = view && cellOf(view);
      // Its own clean-up has brought us here, and the rest of them still need its bytes.
      if (cell?.state === DROPPED && !cell.keepsBlock) continue;
      if (cell?.state === LIVE) thrown = attempt(thrown, () => view![Symbol.dispose]());
      // A value that is being built or replaced right now fails at its next step.
      block.revoked = true;
      region.epoch++;
    }
    region.lender.revoked = true;
    region.epoch++;
    if (thrown) throw thrown.error;
  }

  const heap = heapOver<number>(region, allocate, (_, at, free) => (expectOpen(), hold(at, free)));
  const memory = region.memory as M extends Memory ? M : ArrayBuffer;
  return { ...heap, memory, [Symbol.dispose]: dispose };
}
