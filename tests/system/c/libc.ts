import koffi from "koffi";
import { nativeHeap } from "pin-init/koffi";

export const libc = koffi.load("libc.so.6");

const malloc = libc.func("void *malloc(size_t)");
const free = libc.func("void free(void *)");

/** A home on libc's allocator that notes each call in `events`. */
export function notingHeap(events: string[]) {
  return nativeHeap({
    malloc: (size) => (events.push("malloc"), malloc(size)),
    free: (pointer) => (events.push("free"), free(pointer)),
  });
}
