import type { Place } from "../../core/protocol.js";
import { AllocError } from "../alloc-error.js";
import { Block, Region } from "../region.js";
import { nameOf, type AggregateShape, type ViewClass } from "../shape.js";
import { blockPlace } from "./block-place.js";

export function newBuffer(size: number, purpose: string): ArrayBuffer {
  try {
    return new ArrayBuffer(size);
  } catch (cause) {
    throw new AllocError(`Cannot allocate ${size} bytes for ${purpose}.`, size, { cause });
  }
}

export function allocateFresh(
  type: ViewClass,
  { size }: AggregateShape,
  origin: "fresh" | "aside" = "fresh",
): Block {
  return new Block(new Region(newBuffer(size, nameOf(type))), 0, origin);
}

/** Where `Box` and the stack build a layout: in a buffer of its own. */
export const freshPlace: Place = /* @__PURE__ */ blockPlace(allocateFresh);
