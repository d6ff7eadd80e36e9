import { from, pinInit, pinnedDrop, run } from "pin-init";
import { addressOf, chars, f64, ptr32, struct, u8, view, wasmHeap } from "pin-init/memory";
import { instantiate } from "./compile.js";

export const wasm = instantiate<{
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  free(pointer: number): void;
  total_hours(list: number): number;
  most_urgent(list: number): number;
}>(new URL("list.c", import.meta.url));

export const heap = wasmHeap(wasm);

const linkAt = (address: number) => view(Link, wasm.memory, address);

/** Its neighbours point at it, so it has to be built where it will stay. */
export class Link extends struct({ next: ptr32, prev: ptr32 }) {
  /** An empty list: a link that points at itself. */
  static new() {
    return pinInit(Link, (self) => ({ next: addressOf(self), prev: addressOf(self) }));
  }

  static atEndOf(list: Link) {
    return pinInit(Link, (self) => ({
      next: addressOf(list),
      prev: list.prev,
      ...run(() => (linkAt(self.prev).next = list.prev = addressOf(self))),
    }));
  }

  protected [pinnedDrop]() {
    linkAt(this.prev).next = this.next;
    linkAt(this.next).prev = this.prev;
  }
}

export class Task extends struct({ priority: u8, link: Link, hours: f64, name: chars(16) }) {
  static new(list: Link, name: string, priority: number, hours: number) {
    return pinInit(Task, { link: from(Link.atEndOf(list)), name, priority, hours });
  }
}
