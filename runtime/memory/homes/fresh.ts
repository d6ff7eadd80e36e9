import type { Place } from "../../core/protocol.js";
import { AllocError } from "../alloc-error.js";
import { Block, Region } from "../region.js";
import { SHAPE, nameOf, type LayoutType } from "../shape.js";
import { blockPlace } from "./block-place.js";

export function newBuffer(size: number, purpose: string): ArrayBuffer {
  try {
    return new ArrayBuffer(size);
  } catch (cause) {
    throw new AllocError(`Cannot allocate ${size} bytes for ${purpose}.`, size, { cause });
  }
}

export function allocateFresh(type: LayoutType, origin: "fresh" | "aside" = "fresh"): Block {
  return new Block(new Region(newBuffer(type[SHAPE].size, nameOf(type))), 0, origin);
}

/** Where `Box` and the stack build a layout: in a buffer of its own. */
export const freshPlace: Place = /* @__PURE__ */ blockPlace(allocateFresh);
