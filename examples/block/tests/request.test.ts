import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { ManualDriver, flush, readAt } from "./manual-driver.ts";

test("ending needs the only reference", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk();
  const status = disk.submit(flush);
  const request = driver.held[0]!;
  {
    using other = request.clone();
    expect(request.end("EIO")).toMatchObject({ ok: false, error: "shared" });
    expect(other.end("EIO").ok).toBe(false);
  }
  expect(disk.tagSet.value.tagsInUse).toBe(1);
  expect(request.end("ok").ok).toBe(true);
  expect(await status).toBe("ok");
});

test("an ended reference cannot touch the next I/O that gets its tag", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk({ depth: 1 });
  const first = disk.submit(flush);
  const stale = driver.held[0]!;
  driver.endOldest("EIO");
  const second = disk.submit(flush);

  const uses = [() => stale.end("EIO"), () => stale.clone(), () => stale.bio, () => stale.data];
  for (const use of uses) expect(use).toThrow(/was ended, taken or disposed/);
  stale[Symbol.dispose]();
  driver.endOldest("ok");
  expect([await first, await second]).toEqual(["EIO", "ok"]);
});

test("dropping the last reference fails the I/O and frees the tag", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk();
  const status = disk.submit(flush);
  const last = driver.held[0]!.clone();
  driver.held[0]![Symbol.dispose]();
  expect(disk.tagSet.value.tagsInUse).toBe(1);
  last[Symbol.dispose]();
  expect([await status, disk.tagSet.value.tagsInUse]).toEqual(["EIO", 0]);
});

test("a driver that forgets a request, or throws, leaks no tag", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk({ depth: 1 });
  driver.queueRq = () => {};
  expect(await disk.submit(flush)).toBe("EIO");
  driver.queueRq = () => {
    throw new Error("driver bug");
  };
  await expect(disk.submit(flush)).rejects.toThrow("driver bug");
  expect(disk.tagSet.value.tagsInUse).toBe(0);
});

test("complete() consumes the reference and calls the driver later", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk();
  const status = disk.submit(flush);
  driver.held[0]!.complete();
  expect(driver.calls).toEqual(["queue last"]);
  expect(() => driver.held[0]!.complete()).toThrow(/was ended, taken or disposed/);
  expect([await status, driver.calls]).toEqual(["ok", ["queue last", "complete"]]);
});

test("a full queue makes submitters wait, first come, first served", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk({ depth: 1 });
  const bios = [readAt(0), readAt(512), readAt(1024), readAt(1536)];
  const statuses = bios.slice(0, 3).map((bio) => disk.submit(bio));
  for (const bio of bios) {
    await nextTurn();
    expect(driver.held.map((request) => request.bio)).toEqual([bio]);
    driver.endOldest();
    // It comes just as a tag is released, and must not jump the queue.
    if (bio === bios[0]) statuses.push(disk.submit(bios[3]!));
  }
  expect(await Promise.all(statuses)).toEqual(["ok", "ok", "ok", "ok"]);
});
