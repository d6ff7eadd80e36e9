// Between addresses and views: what pointer members and the heaps have in common.
import type { Address } from "../../types/layout.js";
import { outOfLine } from "../out-of-line.js";
import { unsigned, type Region } from "../region.js";
import { nameOf, type AnyView, type Pointing, type ViewClass } from "../shape.js";
import { show } from "../show.js";
import { decode } from "../text.js";
import { traitsOf, type Traits } from "../traits.js";
import { expectUnshifted, pointerTo, shareAddresses } from "./address.js";
import { cellOf, lend, lendAtOnce } from "./cell-of.js";

/** How far the search for a string's NUL goes, so that a wrong pointer ends in an error. */
const LONGEST_STRING = 2 ** 24;

/** How a pointer of `size` bytes takes a view of any type. */
export function aimAnywhere(size: number): Pointing["aim"] {
  return (view, region, label) => {
    const cell = cellOf(view).current();
    expectUnshifted(cell);
    const address = pointerTo(cell);
    if (!shareAddresses(cell.locate(), region)) {
      throw new TypeError(
        `${label} cannot point to a ${nameOf(cell.type)} in another memory. ` +
          "Build both in the same heap.",
        { cause: view },
      );
    }
    if (size === 8 || address < 2 ** 32) return address;
    throw new RangeError(
      `${label} has 32 bits, too few for ${show(address)}. Use lp64's pointers.`,
      { cause: view },
    );
  };
}

export function expectRoom(region: Region, at: number, { type, shape }: Traits): void {
  if (!region.reaches(at + shape.size)) refuseBounds(region, at, type, shape.size);
}

function refuseBounds(region: Region, at: number, type: ViewClass, size: number): never {
  throw new RangeError(
    `${nameOf(type)} takes ${size} bytes, so at offset ${at} it is out of bounds: ` +
      `the memory has ${region.bytes.length}.`,
  );
}

/** Whether `value` fits in 64 bits, signed or not. Any other would wrap around, even to NULL. */
export function isPointer(value: unknown): value is Address {
  if (typeof value !== "bigint") return Number.isSafeInteger(value);
  return BigInt.asUintN(64, value) === value || BigInt.asIntN(64, value) === value;
}

/** Throws unless `pointer` is an address other than NULL. */
export function expectPointer(pointer: unknown, type: unknown): asserts pointer is Address {
  if (pointer === null || pointer === 0 || pointer === 0n) {
    throw new TypeError(`The pointer to ${nameOf(type)} is NULL. Check what C returned first.`);
  }
  if (isPointer(pointer)) return;
  if (typeof pointer === "bigint") {
    throw new RangeError(
      `The pointer ${show(pointer)} is out of bounds: it has more than 64 bits.`,
    );
  }
  throw new TypeError(`A pointer must be a whole number or a bigint, got ${show(pointer)}.`);
}

function offsetFor(pointer: unknown, type: unknown): number {
  expectPointer(pointer, type);
  const at = unsigned(pointer);
  if (at > 0) return at;
  throw new RangeError(`The pointer ${show(pointer)} is out of bounds.`);
}

/** The region that holds the value at `pointer`: this one, or in native memory a new one. */
export function regionAt(region: Region, pointer: unknown, { type, shape }: Traits): Region {
  if (region.reach === undefined) return region;
  expectPointer(pointer, type);
  return region.reach(BigInt.asUintN(64, BigInt(pointer)), shape.size);
}

/** Where in the result of `regionAt` that value lies. Throws if it is out of bounds. */
export function offsetAt(region: Region, pointer: unknown, traits: Traits): number {
  if (region.reach !== undefined) return 0;
  const at = offsetFor(pointer, traits.type);
  expectRoom(region, at, traits);
  return at;
}

const borrowChecked = /* @__PURE__ */ outOfLine(
  (type: unknown, from: Region, pointer: unknown): AnyView => {
    const traits = traitsOf(type, "The type of a view");
    const region = regionAt(from, pointer, traits);
    return lend(traits, region, offsetAt(region, pointer, traits));
  },
);

/** A borrowed view of the value at `pointer`. */
export function borrow(type: unknown, region: Region, pointer: unknown): AnyView {
  const lent = pointer === 0 ? undefined : lendAtOnce(type, region, pointer);
  return lent === undefined ? borrowChecked(type, region, pointer) : lent;
}

function scan({ bytes }: Region, start: number, size: number): string | undefined {
  const length = bytes.subarray(start, start + size).indexOf(0);
  return length < 0 ? undefined : decode(bytes, start, start + length);
}

/** The text of the C string at `address`. */
export function readString(address: Address, region: Region): string {
  let text: string | undefined;
  if (region.reach) {
    // In growing pieces, each of which the engine counts as memory. Nothing past the NUL is read.
    for (let size = 256; text === undefined && size <= LONGEST_STRING; size *= 16) {
      text = scan(region.reach(BigInt(address), size), 0, size);
    }
  } else {
    text = scan(region, Number(address), LONGEST_STRING);
    // A shared memory may have grown since it was last looked at.
    if (text === undefined && region.reaches(region.bytes.length + 1)) {
      text = scan(region, Number(address), LONGEST_STRING);
    }
  }
  if (text !== undefined) return text;
  throw new RangeError(
    `The string at ${show(address)} has no NUL within 16 MiB, or before its memory ends. ` +
      "If the pointer is not to a C string, declare it as ptr32 or ptr64.",
  );
}
