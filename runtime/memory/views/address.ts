import type { Address } from "../../types/layout.js";
import type { Region } from "../region.js";
import { nameOf } from "../shape.js";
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
