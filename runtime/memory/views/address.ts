import type { Address } from "../../types/layout.js";
import type { Offsets, Region } from "../region.js";
import { nameOf } from "../shape.js";
import { isOfWebAssembly } from "../wasm-buffer.js";
import type { Cell } from "./cell.js";

export function addressIn(cell: Cell, offset: number): Address {
  if (cell.liveBlock().origin === "aside") {
    const name = nameOf(cell.type);
    throw new TypeError(
      `update() is about to move this ${name}, so it has no address. Use reinit().`,
    );
  }
  return cell.locate().addressAt(cell.at + offset);
}

/** The address of a value for C to follow, which must not be taken for NULL. */
export function pointerTo(cell: Cell): Address {
  const address = addressIn(cell, 0);
  if (address) return address;
  throw new TypeError(
    `This ${nameOf(cell.type)} lies at offset 0, so a pointer to it would be NULL. Build it in ` +
      "a heap or at another offset. In an arena, first reserve a byte: heap.out(u8).",
    { cause: cell.slot },
  );
}

const WASM_PAGE = 65_536;

function findOffsets({ memory, bytes: { buffer, byteOffset } }: Region): Offsets {
  if (!ArrayBuffer.isView(memory) && "buffer" in memory) return "addresses";
  // Node's pool of small Buffers can pass the other tests.
  const isPool = (memory.constructor as { poolSize?: number }).poolSize === buffer.byteLength;
  if (isPool || buffer.byteLength % WASM_PAGE !== 0) return "foreign";
  if (isOfWebAssembly(buffer) === false) return "foreign";
  return byteOffset === 0 ? "addresses" : "shifted";
}

function offsetsOf(region: Region): Offsets {
  return region.base !== undefined ? "addresses" : (region.offsets ??= findOffsets(region));
}

/** Throws if the value lies in a part of a module's memory, so that C would look elsewhere. */
export function expectUnshifted(cell: Cell): void {
  const region = cell.locate();
  if (offsetsOf(region) !== "shifted") return;
  throw new TypeError(
    `This ${nameOf(cell.type)} lies in a part of a memory, so its offset ${cell.at} is not its ` +
      `address, ${region.bytes.byteOffset + cell.at}. Use the whole memory: ` +
      "wasmHeap(module).view(T, address).",
    { cause: cell.slot },
  );
}

/** The address to pass to a WebAssembly function. */
export function argumentFor(cell: Cell): Address {
  const region = cell.locate();
  const isBoxed = cell.liveBlock().origin === "fresh" && region.base === undefined;
  if (!isBoxed) {
    expectUnshifted(cell);
    const address = pointerTo(cell);
    if (offsetsOf(region) === "addresses") return address;
  }
  throw new TypeError(
    `This ${nameOf(cell.type)} ${isBoxed ? "has a buffer of its own" : "lies in a plain buffer"}, ` +
      "which C cannot reach. Build it in the module's heap: wasmHeap(module).init(…).",
  );
}

/** Whether an address means the same in both regions. */
export function shareAddresses(one: Region, other: Region): boolean {
  if (one.base !== undefined || other.base !== undefined) {
    return one.base !== undefined && other.base !== undefined;
  }
  if (one.memory === other.memory) return true;
  // A shared memory that has grown has several buffers, of which the newest is needed here.
  for (const region of [one, other]) region.reaches(Infinity);
  return one.bytes.buffer === other.bytes.buffer && one.bytes.byteOffset === other.bytes.byteOffset;
}
