import { describe } from "../core/errors.js";
import type { Slot } from "../core/protocol.js";
import type { Address, Memory } from "../types/layout.js";

// By tag, because `instanceof` fails for a buffer from another realm, as under Jest.
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Access to one memory, which stays right when a `WebAssembly.Memory` swaps its buffer. */
export class Region {
  readonly memory: Memory;
  /** The native address of the first byte. Elsewhere an address is an offset. */
  readonly base: bigint | undefined;
  /** Changes whenever a view ends, so that a loop can tell at little cost that none has. */
  epoch = 0;
  #bytes!: Uint8Array;
  #data!: DataView;

  constructor(memory: Memory, base?: bigint) {
    this.memory = memory;
    this.base = base;
    this.#refresh();
  }

  get bytes(): Uint8Array {
    if (this.#bytes.length === 0) this.#refresh();
    return this.#bytes;
  }

  get data(): DataView {
    if (this.#bytes.length === 0) this.#refresh();
    return this.#data;
  }

  /** Whether the memory has `end` bytes. A shared one grows without detaching its old buffer. */
  reaches(end: number): boolean {
    if (this.#bytes.length < end) this.#refresh();
    return this.#bytes.length >= end;
  }

  addressAt(offset: number): Address {
    return this.base === undefined ? offset : this.base + BigInt(offset);
  }

  #refresh(): void {
    const buffer: ArrayBufferLike = (this.memory as Slot).buffer ?? this.memory;
    try {
      this.#bytes = new Uint8Array(buffer);
      this.#data = new DataView(buffer);
    } catch (cause) {
      if (buffer.byteLength > 0) throw cause;
      throw new TypeError(
        "This ArrayBuffer is detached. If it belongs to a WebAssembly.Memory, pass the memory " +
          "itself; to share it with a worker, use a SharedArrayBuffer.",
        { cause },
      );
    }
  }
}

export function regionOf(memory: unknown): Region {
  if (/^((Shared)?ArrayBuffer|WebAssembly\.Memory)$/.test(tagOf(memory))) {
    return new Region(memory as Memory);
  }
  throw new TypeError(
    `Expected an ArrayBuffer, SharedArrayBuffer or WebAssembly.Memory, got ${describe(memory)}.` +
      (ArrayBuffer.isView(memory) ? " Pass its .buffer, and mind its .byteOffset." : ""),
  );
}

/** WebAssembly returns an address of 2 GiB or more as a negative number. */
export function unsigned(address: Address): number {
  const number = Number(address);
  return number < 0 && (number | 0) === number ? number >>> 0 : number;
}

/** The memory of one value that is not a member of another. */
export class Block {
  readonly region: Region;
  readonly offset: number;
  /** `fresh` is known to hold zeroes; `aside` is where `update` builds; `borrowed` is a `view`. */
  readonly origin: "fresh" | "aside" | "borrowed" | "reused";
  /** Gives the memory back to its home. It is called once. */
  readonly release: (() => void) | undefined;
  /** The view of the value, for a home that drops what it still holds. */
  view: Slot = undefined;
  /** Set by a home that has ended. */
  revoked = false;

  constructor(region: Region, offset: number, origin: Block["origin"], release?: () => void) {
    this.region = region;
    this.offset = offset;
    this.origin = origin;
    this.release = release;
  }
}
