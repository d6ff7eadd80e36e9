import { Arc } from "pin-init";
import { expect, test } from "vitest";
import { TagSet } from "../mq/tag-set.ts";
import { ManualDriver, flush, readAt } from "./manual-driver.ts";

test("it builds queues × depth requests once, and reuses them", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk({ queues: 3, depth: 4 });
  const used = new Set();
  for (let round = 0; round < 20; round++) {
    const status = disk.submit(flush);
    used.add(driver.held[0]!.data);
    driver.endOldest();
    await status;
  }
  expect([driver.requestsBuilt, used.size, driver.dropped]).toEqual([12, 1, []]);
});

test.each([0, 1, 2, 3, 4, 5])("a failure at request %i rolls back the earlier ones", (n) => {
  const driver = new ManualDriver();
  driver.failAt = `request ${n}`;
  const result = Arc.tryPinInit(TagSet.new(driver, { queues: 2, depth: 3 }));
  expect(!result.ok && result.error.code).toBe("ENOMEM");
  expect(driver.requestsBuilt).toBe(n + 1);
  expect(driver.dropped).toEqual(Array.from({ length: n }, (_, i) => `request ${n - 1 - i}`));
});

test.each([
  [{ queues: 0 }, "number of queues must be a whole number from 1 to 64, got 0"],
  [{ queues: 65 }, "from 1 to 64, got 65"],
  [{ depth: 1.5 }, "queue depth must be a whole number from 1 to 4096, got 1.5"],
  [{ depth: 4097 }, "from 1 to 4096, got 4097"],
])("the size %o is refused before anything is built", (size, message) => {
  const driver = new ManualDriver();
  expect(() => driver.tagSet(size)).toThrow(message);
  expect(driver.requestsBuilt).toBe(0);
});

test("disks that share it compete for its tags, and the last one drops it", async () => {
  const driver = new ManualDriver();
  const tagSet = driver.tagSet({ depth: 1 });
  const a = (await driver.tryAdd(tagSet, { name: "a" })).unwrap();
  const b = (await driver.tryAdd(tagSet, { name: "b" })).unwrap();
  tagSet[Symbol.dispose]();

  const [onA, onB] = [a.submit(flush), b.submit(flush)];
  expect(driver.held).toHaveLength(1);
  driver.endOldest();
  await onA;
  await a[Symbol.asyncDispose]();
  expect(driver.dropped).toEqual(["hctx 0 of a", "a"]);

  driver.endOldest();
  expect(await onB).toBe("ok");
  await b[Symbol.asyncDispose]();
  expect(driver.dropped.slice(2)).toEqual(["hctx 0 of b", "b", "request 0"]);
});

test("a tag maps to its request only while that is in flight", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk({ queues: 2 });
  const tagSet = disk.tagSet.value;
  const bio = readAt(512);
  const status = disk.submit(bio, 1);
  const { queue, tag } = driver.held[0]!.slot;

  using found = tagSet.request(queue, tag)!;
  expect(found.bio).toBe(bio);
  expect(tagSet.request(0, tag)).toBeUndefined();
  expect(tagSet.request(queue, tag + 1)).toBeUndefined();
  expect(tagSet.request(9, 9)).toBeUndefined();

  driver.held.pop()![Symbol.dispose]();
  found.end("ok").unwrap();
  expect(await status).toBe("ok");
  expect(tagSet.request(queue, tag)).toBeUndefined();
});
