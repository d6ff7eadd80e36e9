import { getEventListeners, once } from "node:events";
import path from "node:path";
import { Worker } from "node:worker_threads";
import {
  Box,
  err,
  from,
  init,
  pinInit,
  pinnedDrop,
  reinit,
  tryInit,
  update,
  zeroed,
} from "pin-init";
import { addressOf, arena, place, struct, u8, u32, view } from "pin-init/memory";
import { SharedMutex } from "pin-init/sync";
import { expect, test } from "vitest";
import { linkedProject } from "../support/project.js";

const Counter = SharedMutex(u32);
const sharedCounter = (memory = new SharedArrayBuffer(8)) => place(memory).pinInit(Counter.new(0));

/** Starts a thread in which `counter` is a view of the mutex. */
function startWorker(body, memory, offset = 0) {
  const source = `
    import { parentPort, workerData } from "node:worker_threads";
    import { u32, view } from "pin-init/memory";
    import { SharedMutex } from "pin-init/sync";
    const counter = view(SharedMutex(u32), workerData.memory, workerData.offset);
    ${body}`;
  const file = path.join(linkedProject({ "worker.js": source }), "worker.js");
  return new Worker(file, { workerData: { memory, offset } });
}

test.each([
  ["lock", "counter.lock()", 100_000],
  ["lockAsync", "await counter.lockAsync()", 10_000],
])("four workers count under %s and lose nothing", async (_, lock, times) => {
  using heap = arena(new SharedArrayBuffer(64));
  heap.pinInit(Counter.new(0));
  const counter = heap.pinInit(Counter.new(0));
  const body = `
    parentPort.postMessage("ready");
    for (let step = 0; step < ${times}; step++) {
      const guard = ${lock};
      guard.value++;
      guard[Symbol.dispose]();
    }`;
  // Held until all are running, so that they do overlap.
  const gate = counter.lock();
  const workers = Array.from({ length: 4 }, () =>
    startWorker(body, heap.memory, addressOf(counter)),
  );
  const exits = Promise.all(workers.map((worker) => once(worker, "exit")));
  await Promise.race([exits, Promise.all(workers.map((worker) => once(worker, "message")))]);
  gate[Symbol.dispose]();
  expect(await exits).toEqual([[0], [0], [0], [0]]);
  using guard = await counter.lockAsync();
  expect(guard.value).toBe(4 * times);
});

test.each(["counter.lock()", "await counter.lockAsync()"])(
  "disposal wakes a worker that waits in %s",
  async (lock) => {
    const memory = new SharedArrayBuffer(8);
    const counter = sharedCounter(memory);
    counter.lock();
    const failed = once(startWorker(lock, memory), "error");
    await expect.poll(() => Atomics.load(new Int32Array(memory), 0), { timeout: 60_000 }).toBe(2);
    counter[Symbol.dispose]();
    expect((await failed)[0].message).toMatch(/This SharedMutex is disposed/);
  },
);

test.each([
  ["shared memory", () => sharedCounter()],
  ["a buffer of its own", () => Box.pinInit(Counter.new(0))],
  ["zeroes", () => zeroed(Counter)],
])("tasks of one thread take turns, in %s", async (_, make) => {
  using counter = make();
  const add = async () => {
    using guard = await counter.lockAsync();
    const seen = guard.value;
    await new Promise(setImmediate);
    guard.value = seen + 1;
  };
  await Promise.all([add(), add(), add()]);
  using guard = counter.tryLock();
  expect(guard.value).toBe(3);
  expect(counter.tryLock()).toBeUndefined();
  expect(() => counter.lock()).toThrow(/would wait for ever/);
});

test("an aborted wait takes no lock, keeps no listener and costs no one a wake-up", async () => {
  using counter = sharedCounter();
  const guard = counter.lock();
  const controller = new AbortController();
  const aborted = counter.lockAsync({ signal: controller.signal });
  const patient = counter.lockAsync();
  controller.abort("stop");
  await expect(aborted).rejects.toBe("stop");
  expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  guard[Symbol.dispose]();
  (await patient)[Symbol.dispose]();
  await expect(counter.lockAsync({ signal: controller.signal })).rejects.toBe("stop");
  expect(counter.tryLock()).toBeDefined();
});

test("a stale guard neither reads nor unlocks", () => {
  const home = place(new SharedArrayBuffer(8));
  const first = home.pinInit(Counter.new(1));
  const unlocked = first.lock();
  unlocked[Symbol.dispose]();
  const replaced = first.lock();
  unlocked[Symbol.dispose]();
  expect(first.tryLock()).toBeUndefined();
  reinit(first, Counter.new(2));
  const orphaned = first.lock();
  first[Symbol.dispose]();
  const second = home.pinInit(Counter.new(3));
  second.lock();
  for (const guard of [unlocked, replaced, orphaned]) {
    expect(() => guard.value).toThrow(/unlocked|disposed/);
    guard[Symbol.dispose]();
  }
  expect(second.tryLock()).toBeUndefined();
});

test("a guard still unlocks after the borrowed view that gave it has ended", () => {
  const memory = new SharedArrayBuffer(8);
  const owner = sharedCounter(memory);
  const borrowed = view(Counter, memory);
  const guard = borrowed.lock();
  borrowed[Symbol.dispose]();
  expect(owner.tryLock()).toBeUndefined();
  guard[Symbol.dispose]();
  expect(owner.tryLock()).toBeDefined();
});

test("a struct is built in the mutex, replaced there, and dropped with it", () => {
  const dropped = [];
  class Job extends struct({ id: u32 }) {
    [pinnedDrop]() {
      dropped.push(this.id);
    }
  }
  class Queue extends struct({ tag: u8, job: SharedMutex(Job) }) {}
  const job = SharedMutex(Job).new(init(Job, { id: 1 }));
  {
    using queue = Box.pinInit(pinInit(Queue, { tag: 0, job: from(job) }));
    using guard = queue.job.lock();
    expect(addressOf(guard.value)).toBe(8);
    update(guard.value, init(Job, { id: 2 }));
    expect(() => (guard.value = zeroed(Job))).toThrow(/is pinned/);
  }
  expect(dropped).toEqual([1, 2]);
  const failing = SharedMutex(Job).new(tryInit(Job, { id: from(err("no")) }));
  expect(Box.tryPinInit(failing).error).toBe("no");
});

test("bytes that are no mutex are refused", () => {
  expect(() => view(Counter, new Int32Array([9, 0]).buffer).lock()).toThrow(/never built/);
  const Packed = struct({ tag: u8, counter: Counter }, { packed: true });
  const packed = zeroed(Packed);
  expect(() => packed.counter.lock()).toThrow(/multiple of 4/);
  packed[Symbol.dispose]();
  expect(() => SharedMutex(Number)).toThrow(/must be a layout/);
});
