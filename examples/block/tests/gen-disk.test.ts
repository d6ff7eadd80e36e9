import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { ManualDriver, flush, readAt } from "./manual-driver.ts";

describe("adding a disk", () => {
  test("fixes its settings", async () => {
    const driver = new ManualDriver();
    using tagSet = driver.tagSet();
    const settings = { name: "n".repeat(31), blockSize: 4096, capacity: 2 ** 40 };
    await using disk = (await driver.tryAdd(tagSet, settings)).unwrap();
    expect(driver.table.get(settings.name)).toBe(disk);
    // @ts-expect-error: it is readonly.
    expect(() => (disk.name = "b")).toThrow(TypeError);
    // @ts-expect-error: it is readonly.
    expect(() => (disk.blockSize = 512)).toThrow(TypeError);
    // @ts-expect-error: it is readonly.
    expect(() => (disk.capacity = 4096)).toThrow(TypeError);
    expect(disk).toMatchObject(settings);
  });

  test.each([
    [{ name: "" }, /name must be 1 to 31/],
    [{ name: "n".repeat(32) }, /name must be 1 to 31/],
    [{ name: "a\0b" }, /ASCII letters/],
    [{ blockSize: 256 }, /one of 512, 1024, 2048, 4096, got 256/],
    [{ blockSize: 1000 }, /got 1000/],
    [{ capacity: 0 }, /positive multiple of 512/],
    [{ capacity: 513 }, /positive multiple of 512/],
    [{ capacity: 2 ** 53 }, /below 2\^53/],
  ])("refuses %j", async (settings, message) => {
    const driver = new ManualDriver();
    using tagSet = driver.tagSet();
    const error = { code: "EINVAL", message: expect.stringMatching(message) as unknown };
    expect(await driver.tryAdd(tagSet, settings)).toMatchObject({ error });
    expect(driver.table.size).toBe(0);
  });

  test("under a name that is taken leaves the first disk in the table", async () => {
    const driver = new ManualDriver();
    await using first = await driver.disk();
    expect(await driver.tryAdd(first.tagSet)).toMatchObject({ error: { code: "EEXIST" } });
    expect(driver.dropped).toEqual(["hctx 0 of a", "a"]);
    expect(driver.table.get("a")).toBe(first);
  });

  test("rolls back if a hardware context fails, and lets go of the tag set", async () => {
    const driver = new ManualDriver();
    using tagSet = driver.tagSet({ queues: 3 });
    driver.failAt = "hctx 2 of a";
    expect(await driver.tryAdd(tagSet)).toMatchObject({ error: { code: "ENOMEM" } });
    expect(driver.dropped).toEqual(["hctx 1 of a", "hctx 0 of a", "a"]);
    using unique = tagSet.tryUnique();
    expect(unique).toBeDefined();
  });
});

test("disposal drains, then removes the disk, then drops its data", async () => {
  const driver = new ManualDriver();
  const disk = await driver.disk({ depth: 1 });
  driver.onDrop = (label) => void driver.dropped.push(`${label}, ${driver.table.size} disks`);
  const inFlightAndWaiting = [disk.submit(flush), disk.submit(flush)];
  const disposed = disk[Symbol.asyncDispose]();
  expect(await disk.submit(flush)).toBe("no-disk");

  for (const status of inFlightAndWaiting) {
    await nextTurn();
    expect([driver.table.size, driver.dropped]).toEqual([1, []]);
    driver.endOldest();
    expect(await status).toBe("ok");
  }
  await disposed;
  expect(driver.dropped).toEqual(["hctx 0 of a, 0 disks", "a, 0 disks", "request 0, 0 disks"]);
  expect(await disk.submit(flush)).toBe("no-disk");
});

test.each([
  [readAt(8192), "out-of-range"],
  [readAt(7680, 1024), "out-of-range"],
  [readAt(-512), "out-of-range"],
  [{ op: "discard", offset: 512, length: -512 } as const, "out-of-range"],
  [readAt(1), "misaligned"],
  [readAt(0, 100), "misaligned"],
  [readAt(NaN), "misaligned"],
])("bad I/O %# is $1, and never reaches the driver", async (bio, status) => {
  const driver = new ManualDriver();
  await using disk = await driver.disk();
  expect([await disk.submit(bio), driver.calls]).toEqual([status, []]);
});

test.each([
  ["that fits ends with isLast", [flush, flush], ["queue", "queue last"]],
  ["that ends in a bad I/O is committed", [flush, readAt(1)], ["queue", "commit"]],
  ["of bad I/Os is not committed", [readAt(1)], []],
  [
    "that runs out of tags is committed before it waits",
    [flush, flush, flush, flush],
    ["queue", "queue", "commit", "queue last", "queue last"],
  ],
])("a batch %s", async (_, bios, calls) => {
  const driver = new ManualDriver();
  await using disk = await driver.disk({ depth: 2 });
  const statuses = disk.submitBatch(bios);
  while (driver.held.length > 0) {
    driver.endOldest();
    await nextTurn();
  }
  expect(await statuses).toEqual(bios.map((bio) => (bio === flush ? "ok" : "misaligned")));
  expect(driver.calls).toEqual(calls);
});

test("CPUs are spread over the queues, unless mapQueues chooses", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk({ queues: 3 });
  const queueOf = (cpu: number) => {
    void disk.submit(flush, cpu);
    using request = driver.held.pop()!;
    return request.slot.queue;
  };
  expect([0, 1, 2, 3].map(queueOf)).toEqual([0, 1, 2, 0]);
  driver.mapQueues = (cpu, queues) => queues - 1 - cpu;
  expect([0, 1, 2].map(queueOf)).toEqual([2, 1, 0]);
  await expect(disk.submit(flush, 3)).rejects.toThrow("CPU 3 maps to queue -1");
});

test("a driver with poll is polled until its request ends, even during disposal", async () => {
  const driver = new ManualDriver();
  const disk = await driver.disk();
  let polls = 0;
  driver.poll = () => void (++polls === 3 && driver.endOldest());
  const status = disk.submit(flush);
  await disk[Symbol.asyncDispose]();
  expect([await status, polls]).toEqual(["ok", 3]);
});
