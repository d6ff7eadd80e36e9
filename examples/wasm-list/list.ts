import { from, pinInit, pinnedDrop, run } from "pin-init";
import { chars, f64, struct, u8, wasm32, wasmHeap } from "pin-init/memory";
import { instantiate } from "./compile.js";

export const wasm = instantiate<{
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  free(pointer: number): void;
  total_hours(list: Link): number;
  most_urgent(list: Link): number;
}>(new URL("list.c", import.meta.url));

export const heap = wasmHeap(wasm);

const { ptr } = wasm32;

/** Its neighbours point at it, so it has to be built where it will stay. */
export class Link extends struct({ next: ptr<Link>(() => Link), prev: ptr<Link>(() => Link) }) {
  /** An empty list: a link that points at itself. */
  static new() {
    return pinInit(Link, (self) => ({ next: self, prev: self }));
  }

  static atEndOf(list: Link) {
    return pinInit(Link, (self) => ({
      next: list,
      prev: list.prev,
      ...run(() => (self.prev!.next = list.prev = self)),
    }));
  }

  protected [pinnedDrop]() {
    this.prev!.next = this.next;
    this.next!.prev = this.prev;
  }
}

export class Task extends struct({ priority: u8, link: Link, hours: f64, name: chars(16) }) {
  static new(list: Link, name: string, priority: number, hours: number) {
    return pinInit(Task, { link: from(Link.atEndOf(list)), name, priority, hours });
  }
}
