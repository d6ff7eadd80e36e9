import { execFileSync } from "node:child_process";
import { constants } from "node:os";
import path from "node:path";
import koffi from "koffi";
import { err, from, ok, pinnedDrop, tryPinInit } from "pin-init";
import { addressOf, ffiInit, opaque, struct, u8, u64 } from "pin-init/memory";
import { expect, test } from "vitest";
import { emptyProject } from "../../support/project.js";
import { libc, notingHeap } from "./libc.js";

const source = `
  #include <pthread.h>
  #include <stdint.h>
  struct counter { uint8_t id; pthread_mutex_t lock; uint64_t count; };

  int mutex_size() { return sizeof(pthread_mutex_t); }
  int mutex_align() { return _Alignof(pthread_mutex_t); }

  static void *add(void *argument) {
    struct counter *counter = argument;
    for (int step = 0; step < 50000; step++) {
      pthread_mutex_lock(&counter->lock);
      counter->count++;
      pthread_mutex_unlock(&counter->lock);
    }
    return 0;
  }

  void add_in_threads(struct counter *counter) {
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) pthread_create(&threads[i], 0, add, counter);
    for (int i = 0; i < 4; i++) pthread_join(threads[i], 0);
  }`;
const cwd = emptyProject({ "counter.c": source });
execFileSync("gcc", ["-shared", "-fPIC", "-pthread", "counter.c", "-o", "counter.so"], { cwd });
const library = koffi.load(path.join(cwd, "counter.so"));

const mutexInit = libc.func("int pthread_mutex_init(void *, void *)");
const [tryLock, unlock, destroy] = ["trylock", "unlock", "destroy"].map((name) =>
  libc.func(`int pthread_mutex_${name}(void *)`),
);

const events: string[] = [];
const heap = notingHeap(events);

class Mutex extends opaque(
  library.func("int mutex_size()")(),
  library.func("int mutex_align()")(),
) {
  protected [pinnedDrop]() {
    events.push(`destroy ${destroy(addressOf(this))}`);
  }
}
class Counter extends struct({ id: u8, lock: Mutex, count: u64 }) {}

const mutex = ffiInit(Mutex, (address) => (mutexInit(address, null) === 0 ? ok() : err("init")));
const counter = (count: bigint) => tryPinInit(Counter, { id: 1, lock: from(mutex), count });

test("a pthread_mutex_t that is built in place guards a member against C's threads", () => {
  {
    using value = heap.tryPinInit(counter(5n)).unwrap();
    const lock = addressOf(value, "lock");
    expect([tryLock(lock), tryLock(lock), unlock(lock)]).toEqual([0, constants.errno.EBUSY, 0]);
    library.func("void add_in_threads(void *)")(addressOf(value));
    expect(value.count).toBe(200_005n);
  }
  expect(events.splice(0)).toEqual(["malloc", "destroy 0", "free"]);
});

test("it is destroyed when a later member fails", () => {
  expect(() => heap.tryPinInit(counter(-1n))).toThrow(RangeError);
  expect(events.splice(0)).toEqual(["malloc", "destroy 0", "free"]);
});
