import { addError } from "../../core/errors.js";
import { DROPPED, LIVE, type Thrown } from "../../core/protocol.js";
import { home } from "../../homes/home.js";
import type { InPlaceInit } from "../../types/home.js";
import type { Memory } from "../../types/layout.js";
import { AllocError } from "../alloc-error.js";
import { expectCount } from "../layouts/arguments.js";
import { Block, regionOf } from "../region.js";
import { CELL, SHAPE, nameOf, type LayoutType, type Shape } from "../shape.js";
import type { Cell } from "../views/cell.js";
import { blockPlace } from "./block-place.js";
import { FreeSpace } from "./free-space.js";
import { newBuffer } from "./fresh.js";

/** A home that shares out one memory. Disposing it drops the values it holds, newest first. */
export interface Arena<M extends Memory = Memory> extends InPlaceInit, Disposable {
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
  const space = new FreeSpace();
  const blocks = new Set<Block>();
  let disposed = false;

  function allocate(type: LayoutType): Block {
    if (disposed) throw new TypeError("This arena is disposed. Make a new one.");
    const { size, align }: Shape = type[SHAPE];
    const span = space.take(size || 1, align, (end) => region.reaches(end));
    if (!span) {
      throw new AllocError(
        `The arena of ${region.bytes.length} bytes has no room for the ${size} of ` +
          `${nameOf(type)}. Dispose a value, or make the arena larger.`,
        size,
      );
    }
    const block = new Block(region, span.at, "reused", () => {
      blocks.delete(block);
      space.give(span);
    });
    blocks.add(block);
    return block;
  }

  function dispose(): void {
    if (disposed) return;
    disposed = true;
    let thrown: Thrown | undefined;
    for (const block of [...blocks].reverse()) {
      const cell: Cell | undefined = block.view?.[CELL];
      // Its own clean-up has brought us here, and the rest of them still need its bytes.
      if (cell?.state === DROPPED && !cell.keepsBlock) continue;
      try {
        if (cell?.state === LIVE) block.view[Symbol.dispose]();
      } catch (error) {
        thrown = addError(thrown, error);
      }
      // A value that is being built or replaced right now fails at its next step.
      block.revoked = true;
      region.epoch++;
    }
    if (thrown) throw thrown.error;
  }

  return { ...home(blockPlace(allocate)), memory: region.memory, [Symbol.dispose]: dispose };
}
