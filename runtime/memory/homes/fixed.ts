// Values at an offset that the caller chooses.
import { home } from "../../homes/home.js";
import type { InPlaceInit } from "../../types/home.js";
import type { Address, Memory, View, ViewLayout } from "../../types/layout.js";
import { AllocError } from "../alloc-error.js";
import { outOfLine } from "../out-of-line.js";
import { Block, regionOf, tagOf, unsigned, type Region } from "../region.js";
import { nameOf, type AggregateShape, type ViewClass } from "../shape.js";
import { show } from "../show.js";
import { traitsOf } from "../traits.js";
import { lend, lendAtOnce } from "../views/cell-of.js";
import { expectRoom } from "../views/pointers.js";
import { blockPlace } from "./block-place.js";

function offsetIn(memory: Memory, offset: Address): number {
  if (typeof offset === "number" && offset >>> 0 === offset) return offset;
  const isWasm = tagOf(memory) === "WebAssembly.Memory";
  const isNumeric = typeof offset === "number" || typeof offset === "bigint";
  const at = !isNumeric ? NaN : isWasm ? unsigned(offset) : Number(offset);
  if (Number.isSafeInteger(at) && at >= 0) return at;
  throw new RangeError(`An offset must be a whole number, 0 or more, got ${show(offset)}.`);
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
  let occupant: ViewClass | undefined;

  function allocate(type: ViewClass, { size, align }: AggregateShape): Block {
    expectRoom(region, at, traitsOf(type));
    // Bytes that were lent as part of a buffer lie wherever their format puts them.
    if (at % align !== 0 && !ArrayBuffer.isView(memory)) {
      throw new RangeError(
        `Offset ${at} is misaligned for ${nameOf(type)}. Use a multiple of ${align}, or pass a ` +
          "Uint8Array if the bytes are not for C.",
      );
    }
    if (occupant) {
      const problem = `The place at offset ${at} holds a live ${nameOf(occupant)}.`;
      throw new AllocError(`${problem} Dispose that first, or use reinit().`, size);
    }
    occupant = type;
    return new Block(region, at, "reused", () => (occupant = undefined));
  }

  return home(blockPlace(allocate)) as InPlaceInit;
}

/** The region of the last call of `view`. The next one is mostly into the same memory. */
let recent: Region | undefined;

const viewChecked = /* @__PURE__ */ outOfLine(
  (type: unknown, memory: Memory, offset: Address): unknown => {
    const traits = traitsOf(type, "The type of a view");
    const region = recent !== undefined && recent.memory === memory ? recent : regionOf(memory);
    // Forgotten soon, or it would keep the memory alive.
    if (recent === undefined) void Promise.resolve().then(() => (recent = undefined));
    recent = region;
    const at = offsetIn(memory, offset);
    expectRoom(region, at, traits);
    return lend(traits, region, at);
  },
);

/**
 * Borrows a value that C or another thread owns. Disposing this view ends only the view: no
 * destructor runs and nothing is freed.
 *
 * @example
 * const counter = view(Counter, workerData.memory, workerData.offset);
 */
export function view<V extends View>(type: ViewLayout<V>, memory: Memory, offset?: Address): V;
export function view(type: unknown, memory: Memory, offset: Address = 0): unknown {
  const lent = recent !== undefined && recent.memory === memory && lendAtOnce(type, recent, offset);
  return lent || viewChecked(type, memory, offset);
}
