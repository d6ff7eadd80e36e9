import { describe } from "../core/errors.js";
import type { Address, Memory } from "../types/layout.js";
import { outOfLine } from "./out-of-line.js";

// By tag, because `instanceof` fails for a buffer from another realm, as under Jest.
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** What an offset in a region is to WebAssembly: an address, one less a constant, or nothing. */
export type Offsets = "addresses" | "shifted" | "foreign";

/** What holds the bytes of a memory at one moment. */
type Store = ArrayBufferLike | ArrayBufferView;

/** Gives access to `size` bytes of the process's own memory. */
export type Reach = (address: bigint, size: number) => Region;

export interface RegionOptions {
  /** Gives the current store, where `memory` only imitates a `WebAssembly.Memory`. */
  readonly current?: () => Store;
  /** Whether that can replace the store and leave the old one attached. */
  readonly polled?: boolean;
  readonly native?: { readonly base: bigint; readonly reach: Reach };
}

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

const lookAgain = /* @__PURE__ */ outOfLine(
  (anchor: Anchor, shift: number): DataView => anchor.locate(shift).data,
);

/**
 * A region, for as long as no value in it ends that others may lie in. So one test tells an
 * accessor that its view is alive and that the memory has not moved.
 */
export class Window {
  declare open: boolean;
  /** Empty whenever `data` may not be used. Detaching a buffer empties its typed arrays. */
  declare probe: Uint8Array;
  declare data: DataView;
  /** Gives the data when `probe` is empty, or throws. */
  declare recover: (anchor: Anchor, shift: number) => DataView;

  constructor(open: boolean, probe: Uint8Array, data: DataView, recover = lookAgain) {
    this.open = open;
    this.probe = probe;
    this.data = data;
    this.recover = recover;
  }
}

const NO_DATA = /* @__PURE__ */ new DataView(NO_BYTES.buffer);
export const CLOSED: Window = /* @__PURE__ */ new Window(false, NO_BYTES, NO_DATA);

/** Access to one memory, which stays right when the memory swaps its buffer. */
export class Region {
  readonly memory: Memory;
  /** The native address of the first byte. Elsewhere an address is an offset. */
  readonly base: bigint | undefined;
  readonly reach: Reach | undefined;
  /** What the pointers stored here point into, if not this region: `update` builds elsewhere. */
  standsFor: Region | undefined = undefined;
  /** Set by a home that knows. Otherwise it is worked out when first needed. */
  offsets: Offsets | undefined = undefined;
  window: Window;
  readonly lender: Lender;
  readonly #current: (() => Store) | undefined;
  readonly #poll: (() => Store) | undefined;
  #epoch = 0;
  #store: Store | undefined;
  #bytes: Uint8Array = NO_BYTES;

  constructor(memory: Memory, { current, polled, native }: RegionOptions = {}) {
    this.memory = memory;
    this.base = native?.base;
    this.reach = native?.reach;
    this.#current = current;
    const poll = (this.#poll = polled ? current : undefined);
    // The probe of a polled memory stays empty, so this is the usual way to its data.
    const recover = (anchor: Anchor, shift: number): DataView =>
      poll!() === this.#store && this.#bytes.length !== 0
        ? this.window.data
        : lookAgain(anchor, shift);
    this.window = new Window(true, NO_BYTES, NO_DATA, poll && recover);
    this.lender = new Lender(this);
    this.#refresh();
  }

  get epoch(): number {
    return this.#epoch;
  }

  /** `region.epoch++` closes the window, so that each view looks again whether it has ended. */
  set epoch(next: number) {
    const old = this.window;
    this.#epoch = next;
    this.window = new Window(true, old.probe, old.data, old.recover);
    this.lender.window = this.lender.revoked ? CLOSED : this.window;
    old.open = false;
    old.probe = NO_BYTES;
    old.recover = lookAgain;
  }

  /** It may be part of a larger buffer: mind its `byteOffset`. */
  get bytes(): Uint8Array {
    if (this.window.probe.length === 0) this.#refresh();
    return this.#bytes;
  }

  get data(): DataView {
    if (this.window.probe.length === 0) this.#refresh();
    return this.window.data;
  }

  /** Whether the memory has `end` bytes. A shared one grows without detaching its old buffer. */
  reaches(end: number): boolean {
    return this.window.probe.length >= end || this.#refresh().length >= end;
  }

  addressAt(offset: number): Address {
    return this.base === undefined ? offset : this.base + BigInt(offset);
  }

  #refresh(): Uint8Array {
    const isCurrent = this.#poll && this.#poll() === this.#store && this.#bytes.length !== 0;
    return isCurrent ? this.#bytes : Region.#reopen(this);
  }

  static readonly #reopen = outOfLine((region: Region): Uint8Array => {
    const store = region.#current?.() ?? storeOf(region.memory);
    const [bytes, data] = accessTo(store);
    region.#store = store;
    region.window.data = data;
    if (!region.#poll) region.window.probe = bytes;
    return (region.#bytes = bytes);
  });
}

function accessTo(store: Store): [Uint8Array, DataView] {
  const isPart = ArrayBuffer.isView(store);
  const buffer = isPart ? store.buffer : store;
  try {
    const bounds = isPart ? [store.byteOffset, store.byteLength] : [];
    return [new Uint8Array(buffer, ...bounds), new DataView(buffer, ...bounds)];
  } catch (cause) {
    if (buffer.byteLength > 0) throw cause;
    throw new TypeError(
      "This ArrayBuffer is detached. If it belongs to a WebAssembly.Memory, pass the memory " +
        "itself, or the Emscripten module; to share it with a worker, use a SharedArrayBuffer.",
      { cause },
    );
  }
}

function storeOf(memory: Memory): Store {
  return ArrayBuffer.isView(memory) || !("buffer" in memory) ? memory : memory.buffer;
}

/** What a view finds its bytes through: a value, or the lender of a region. */
export interface Anchor {
  /** The layout of that value. */
  readonly type: unknown;
  /** The bytes lie at `at` in `region`, for as long as `window` is open. */
  readonly region: Region;
  window: Window;
  readonly at: number;
  /** Brings the three up to date, or throws if the value `shift` bytes in has ended. */
  locate(shift?: number): Region;
  /** Of a stand-in for a cell: anchors the view to the real one. */
  settle?(): unknown;
  /** Of the same: disposes the value, or returns false if that takes the real one. */
  dropAtOnce?(): boolean;
}

/** The one anchor of all the views that are borrowed from a region. */
export class Lender implements Anchor {
  declare readonly type: undefined;
  declare readonly region: Region;
  declare window: Window;
  declare readonly at: number;
  declare revoked: boolean;

  constructor(region: Region) {
    this.type = undefined;
    this.region = region;
    this.window = region.window;
    this.at = 0;
    this.revoked = false;
  }

  locate(): Region {
    if (this.revoked) {
      throw new TypeError("This view is borrowed from an arena that is disposed. Keep that alive.");
    }
    return this.region;
  }
}

export function regionOf(memory: unknown): Region {
  const isKnown = /^((Shared)?ArrayBuffer|WebAssembly\.Memory)$/.test(tagOf(memory));
  if (isKnown || ArrayBuffer.isView(memory)) return new Region(memory as Memory);
  const imitation = memory as { readonly buffer: ArrayBufferLike } | undefined;
  if (tagOf(imitation?.buffer).endsWith("ArrayBuffer")) {
    return new Region(memory as Memory, { current: () => imitation!.buffer, polled: true });
  }
  throw new TypeError(
    "Expected an ArrayBuffer, SharedArrayBuffer, WebAssembly.Memory, Uint8Array or DataView, " +
      `got ${describe(memory)}.`,
  );
}

/** WebAssembly returns an address of 2 GiB or more as a negative number. */
export function unsigned(address: Address): number {
  const number = Number(address);
  return number < 0 && (number | 0) === number ? number >>> 0 : number;
}

/** `fresh` is known to hold zeroes; `aside` is where `update` builds; `borrowed` is a `view`. */
export type Origin = "fresh" | "aside" | "borrowed" | "reused";

/** The memory of one value that is not a member of another. */
export class Block {
  declare readonly region: Region;
  declare readonly offset: number;
  declare readonly origin: Origin;
  /** Gives the memory back to its home. It is called once. */
  declare readonly release: ((this: Block) => void) | undefined;
  /** The view of the value, for a home that drops what it still holds. */
  declare view: Disposable | undefined;
  /** Set by a home that has ended. */
  declare revoked: boolean;

  constructor(region: Region, offset: number, origin: Origin, release?: Block["release"]) {
    this.region = region;
    this.offset = offset;
    this.origin = origin;
    this.release = release;
    this.view = undefined;
    this.revoked = false;
  }
}
