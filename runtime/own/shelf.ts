import type { Callback } from "../core/protocol.js";

export interface Item {
  readonly value: unknown;
  close: Callback | undefined;
  older: Item | undefined;
  newer: Item | undefined;
}

/** Up to this many items, looking at each is faster than keeping a `Map`. */
const FEW = 8;

/** A stack of values to close, in which one can be found and removed in constant time. */
export class Shelf {
  newest: Item | undefined = undefined;
  #pushed = 0;
  #index: Map<unknown, Item> | undefined;

  push(value: unknown, close: Callback | undefined): Item {
    const item: Item = { value, close, older: this.newest, newer: undefined };
    if (item.older) item.older.newer = item;
    this.newest = item;
    if (this.#index) this.#index.set(value, item);
    else if (++this.#pushed > FEW) {
      this.#index = new Map();
      for (let each: Item | undefined = item; each; each = each.older) {
        if (!this.#index.has(each.value)) this.#index.set(each.value, each);
      }
    }
    return item;
  }

  /** The newest item for `value`. */
  find(value: unknown): Item | undefined {
    if (this.#index) return this.#index.get(value);
    let item = this.newest;
    while (item && item.value !== value) item = item.older;
    return item;
  }

  remove(item: Item): void {
    const { older, newer } = item;
    if (newer) newer.older = older;
    else if (item === this.newest) this.newest = older;
    if (older) older.newer = newer;
    item.older = item.newer = undefined;
    if (this.#index?.get(item.value) === item) this.#index.delete(item.value);
  }
}
