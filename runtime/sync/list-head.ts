import { PinData } from "../core/pin-data.js";
import { pinnedDrop } from "../core/protocol.js";
import { pinInit } from "../macros.js";
import { borrow, run } from "../markers.js";
import type { PinInit } from "../types/initializer.js";

/**
 * A link of an intrusive circular list. Make it a `readonly` field of the item that it links:
 * dropping the item then takes it off its list. A list is a link with no owner.
 *
 * @example
 * pinInit(Job, (self) => ({ link: from(ListHead.insertPrev(queue, self)), name }));
 */
export class ListHead<Owner = unknown> extends PinData<{
  /** The link after this one; itself in an empty list. */
  next: ListHead<Owner>;
  /** The link before this one; itself in an empty list. */
  prev: ListHead<Owner>;
  /** The item that this link belongs to. */
  readonly owner: Owner | undefined;
}> {
  /** Stands for one stay on a list: `reinit` starts another. Missing once the link is dropped. */
  #stay: symbol | undefined;

  /** An empty list. */
  static new<Owner = unknown>(): PinInit<ListHead<Owner>> {
    return pinInit(ListHead<Owner>, (self) => ({
      next: borrow(self),
      prev: borrow(self),
      owner: undefined,
      ...run(() => void (self.#stay = Symbol())),
    }));
  }

  /** A link right after `link`: the front, if that is the list. */
  static insertNext<Owner>(link: ListHead<Owner>, owner?: Owner): PinInit<ListHead<Owner>> {
    return ListHead.#insertAfter(() => link, owner);
  }

  /** A link right before `link`: the back, if that is the list. */
  static insertPrev<Owner>(link: ListHead<Owner>, owner?: Owner): PinInit<ListHead<Owner>> {
    return ListHead.#insertAfter(() => link.prev, owner);
  }

  // The neighbour is looked up on each run, because the list may have changed by then.
  static #insertAfter<Owner>(
    neighbour: () => ListHead<Owner>,
    owner: Owner | undefined,
  ): PinInit<ListHead<Owner>> {
    return pinInit(ListHead<Owner>, (self) => ({
      prev: borrow(ListHead.#live(neighbour())),
      next: borrow(self.prev.next),
      owner: borrow(owner),
      ...run(() => {
        self.#stay = Symbol();
        self.prev.next = self.next.prev = self;
      }),
    }));
  }

  // A link that is being rebuilt has no neighbours yet.
  static #live<Owner>(link: ListHead<Owner> | undefined): ListHead<Owner> {
    if (link && link.#stay) return link;
    throw new TypeError("Cannot insert beside a disposed ListHead.");
  }

  /** Whether no other link is on this list. */
  get empty(): boolean {
    return this.next === this;
  }

  /** The other links, front to back. The current one may be dropped along the way. */
  *[Symbol.iterator](): Generator<ListHead<Owner>, void, undefined> {
    const stay = this.#stay;
    for (let link = this.next; link !== this;) {
      const { prev, next } = link;
      const [linkStay, prevStay, nextStay] = [link.#stay, prev.#stay, next.#stay];
      yield link;
      if (this.#stay !== stay) return;
      // A link that has left leads elsewhere, so go on from a neighbour that is still on the list.
      if (link.#stay === linkStay) link = link.next;
      else if (prev.#stay === prevStay) link = prev.next;
      else if (next.#stay === nextStay) link = next;
      else throw new TypeError("A link and both its neighbours were dropped during iteration.");
    }
  }

  protected [pinnedDrop](): void {
    this.#stay = undefined;
    this.prev.next = this.next;
    this.next.prev = this.prev;
    this.next = this.prev = this;
  }
}
