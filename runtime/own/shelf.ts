import { refusePromise } from "../core/checks.js";
import { Guard, disposeThis, type Cleanup } from "../core/guard.js";
import { DROPPED, type Thrown } from "../core/protocol.js";
import type { Holding } from "./holdings.js";

/** Up to this many, looking at each is faster than making a `Map`. */
const FEW = 8;

export function closeOnce(this: Holding): void {
  if (this.ended) return;
  this.ended = true;
  const { value, close } = this;
  if (close) refusePromise(close(value), "A clean-up");
  else disposeThis.call(value as Disposable);
}

/**
 * A guard whose clean-ups can be found by value and taken off. Once there are many, or one leaves,
 * they wait in a `Map`, and are armed only when the guard is drained.
 */
export class Shelf extends Guard {
  #count = 0;
  /** The guard's stack, which a drain takes away. */
  #few: Cleanup | undefined;
  /** In order of arrival, by value. A further clean-up for the same value is its own key. */
  #many: Map<unknown, Holding> | undefined;

  get(value: unknown): Holding | undefined {
    if (this.#many) return this.#many.get(value);
    let oldest: Holding | undefined;
    for (let entry = this.#few; entry; entry = entry.older) {
      if ((entry.value as Holding).value === value) oldest = entry.value as Holding;
    }
    return oldest;
  }

  set(_value: unknown, holding: Holding): void {
    if (this.#many || ++this.#count > FEW) return index(this.#asMap(), holding);
    this.arm(holding, closeOnce);
    this.#few = this.newest;
  }

  delete(value: unknown): boolean {
    return this.state !== DROPPED && !!this.get(value) && this.#asMap().delete(value);
  }

  override drain(thrown: Thrown | undefined): Thrown | undefined {
    if (this.#many) for (const holding of this.#many.values()) this.arm(holding, closeOnce);
    return super.drain(thrown);
  }

  #asMap(): Map<unknown, Holding> {
    if (this.#many) return this.#many;
    const holdings: Holding[] = [];
    for (let entry = this.#few; entry; entry = entry.older) holdings.push(entry.value as Holding);
    this.#many = new Map();
    for (const holding of holdings.reverse()) index(this.#many, holding);
    this.#few = this.newest = undefined;
    return this.#many;
  }
}

function index(map: Map<unknown, Holding>, holding: Holding): void {
  map.set(map.has(holding.value) ? holding : holding.value, holding);
}
