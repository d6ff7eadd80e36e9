// Values at an offset that the caller chooses.
import { home } from "../../homes/home.js";
import type { InPlaceInit } from "../../types/home.js";
import type { Address, Memory, View, ViewLayout } from "../../types/layout.js";
import { AllocError } from "../alloc-error.js";
import { Block, regionOf, tagOf, unsigned, type Region } from "../region.js";
import { SHAPE, aggregateShapeOf, nameOf, type LayoutType, type Shape } from "../shape.js";
import { Cell } from "../views/cell.js";
import { show } from "../views/values.js";
import { blockPlace } from "./block-place.js";

function offsetIn(memory: Memory, offset: Address): number {
  const at = tagOf(memory) === "WebAssembly.Memory" ? unsigned(offset) : Number(offset);
  const isNumeric = typeof offset === "number" || typeof offset === "bigint";
  if (isNumeric && Number.isSafeInteger(at) && at >= 0) return at;
  throw new RangeError(`An offset must be a whole number, 0 or more, got ${show(offset)}.`);
}

function expectRoom(region: Region, offset: number, type: LayoutType): void {
  const { size, align }: Shape = type[SHAPE];
  if (!region.reaches(offset + size)) {
    throw new RangeError(
      `${nameOf(type)} takes ${size} bytes, so at offset ${offset} it is out of bounds: ` +
        `the memory has ${region.bytes.length}.`,
    );
  }
  if (offset % align !== 0) {
    throw new RangeError(
      `Offset ${offset} is misaligned for ${nameOf(type)}. Use a multiple of ${align}.`,
    );
  }
}

/**
 * A home at one fixed offset, like a static variable in C. It holds one live value at a time.
 *
 * @example
 * using config = place(memory, exports.config.value).init(init(Config, { retries: 3 }));
 */
export function place(memory: Memory, offset: Address = 0): InPlaceInit {
  const region = regionOf(memory);
  const at = offsetIn(memory, offset);
  let occupant: LayoutType;

  function allocate(type: LayoutType): Block {
    expectRoom(region, at, type);
    if (occupant) {
      const problem = `The place at offset ${at} holds a live ${nameOf(occupant)}.`;
      throw new AllocError(`${problem} Dispose that first, or use reinit().`, type[SHAPE].size);
    }
    occupant = type;
    return new Block(region, at, "reused", () => (occupant = undefined));
  }

  return home(blockPlace(allocate));
}

/**
 * Borrows a value that C or another thread owns. Disposing this view ends only the view: no
 * destructor runs and nothing is freed.
 *
 * @example
 * const counter = view(Counter, workerData.memory, workerData.offset);
 */
export function view<V extends View>(type: ViewLayout<V>, memory: Memory, offset: Address = 0): V {
  aggregateShapeOf(type, "The type of a view");
  const region = regionOf(memory);
  const at = offsetIn(memory, offset);
  expectRoom(region, at, type);
  const cell = new Cell(type).inBlock(new Block(region, at, "borrowed"));
  cell.whole = false;
  return cell.withView().slot;
}
