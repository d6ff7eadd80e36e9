import { setImmediate as nextTurn } from "node:timers/promises";
import { Box } from "pin-init";
import { expect, test } from "vitest";
import { Disconnected } from "../nbd/wire.ts";
import { NullDevice } from "../null/null-device.ts";
import { ManualDriver } from "./manual-driver.ts";
import { Client, hex } from "./nbd-client.ts";
import { serve, until } from "./served.ts";

const [EIO, EINVAL, ENOSPC, ESHUTDOWN] = [5, 22, 28, 108];
const CAPACITY = 64 * 2 ** 20;

const nullDevice = async () => (await Box.tryAsyncPinInit(NullDevice.new(new Map()))).unwrap();

test("what one client writes and trims, another reads", async () => {
  await using device = await nullDevice();
  await using served = await serve(device.disk);
  using writer = await Client.open(served.path);
  using reader = await Client.open(served.path);
  const data = Buffer.alloc(2 ** 20, "a pattern of 23 letters");
  const offset = CAPACITY - data.length;

  await writer.request("write", { offset, length: data.length }, data);
  expect((await writer.reply()).errno).toBe(0);
  await writer.request("trim", { offset, length: 512 });
  await writer.request("flush");
  expect([(await writer.reply()).errno, (await writer.reply()).errno]).toEqual([0, 0]);

  await reader.request("read", { offset, length: data.length });
  expect((await reader.reply()).errno).toBe(0);
  expect((await reader.read(data.length)).equals(data.fill(0, 0, 512))).toBe(true);
});

test.each([
  ["read", { offset: CAPACITY, length: 512 }, EINVAL],
  ["read", { offset: 2n ** 64n - 512n, length: 512 }, EINVAL],
  ["read", { offset: 1, length: 512 }, EINVAL],
  ["read", { length: CAPACITY }, EINVAL],
  ["write", { offset: CAPACITY - 512, length: 1024 }, ENOSPC],
  ["write", { length: 100 }, EINVAL],
  ["write", { length: 512, flags: 0x8000 }, EINVAL],
  ["trim", { offset: CAPACITY, length: 512 }, EINVAL],
  ["unknown", { length: 0 }, EINVAL],
] as const)("%s %o gets error %i, and the stream stays in step", async (command, fields, errno) => {
  await using device = await nullDevice();
  await using served = await serve(device.disk);
  using client = await Client.open(served.path);
  const payload = Buffer.alloc(command === "write" ? fields.length : 0, 1);
  await client.request(command, { ...fields, cookie: 1 }, payload);
  expect(await client.reply()).toEqual({ errno, cookie: 1 });
  await client.request("flush", { cookie: 2 });
  expect(await client.reply()).toEqual({ errno: 0, cookie: 2 });
  expect(device.disk.queueData.store?.pages.size).toBe(0);
});

test.each([
  ["Bad request magic", "ff".repeat(28)],
  ["A write of 4294967295 bytes", `25609513 0000 0001 ${"00".repeat(16)} ffffffff`],
])("it hangs up and reports %j", async (reason, bytes) => {
  await using device = await nullDevice();
  await using served = await serve(device.disk);
  using client = await Client.open(served.path);
  await client.write(hex(bytes));
  await expect(client.read(1)).rejects.toThrow(Disconnected);
  expect(served.reports).toEqual([expect.stringContaining(reason)]);
});

test("replies come as requests end, even after the client has said goodbye", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk();
  await using served = await serve(disk);
  using client = await Client.open(served.path);
  await client.request("flush", { cookie: 1 });
  await client.request("read", { cookie: 2, length: 512 });
  await client.request("disconnect");
  client.socket.end();
  await until(() => driver.held.length === 2);

  driver.held.pop()!.end("EIO");
  expect(await client.reply()).toEqual({ errno: EIO, cookie: 2 });
  driver.endOldest();
  expect(await client.reply()).toEqual({ errno: 0, cookie: 1 });
  await expect(client.read(1)).rejects.toThrow(Disconnected);
});

test("a client that leaves with requests running, waiting and half sent leaks no tag", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk({ depth: 2 });
  await using served = await serve(disk);
  const client = await Client.open(served.path);
  for (let count = 0; count < 3; count++) await client.request("read", { length: 512 });
  await client.request("write", { length: 1024 }, Buffer.alloc(100));
  await until(() => disk.tagSet.value.tagsInUse === 2);
  await client.hangUp();

  await until(() => {
    if (driver.held.length > 0) driver.endOldest();
    return served.server.clients === 0;
  });
  expect([driver.calls.length, disk.tagSet.value.tagsInUse, served.reports]).toEqual([3, 0, []]);
});

test("it reads only 16 requests ahead of its replies", async () => {
  const driver = new ManualDriver();
  await using disk = await driver.disk({ depth: 64 });
  await using served = await serve(disk);
  using client = await Client.open(served.path);
  await Promise.all(Array.from({ length: 20 }, (_, cookie) => client.request("flush", { cookie })));
  for (let cookie = 0; cookie < 20; cookie++) {
    const expected = Math.min(16, 20 - cookie);
    await until(() => driver.held.length >= expected);
    await nextTurn();
    expect(driver.held).toHaveLength(expected);
    driver.endOldest();
    expect(await client.reply()).toEqual({ errno: 0, cookie });
  }
});

test("a driver that throws gives EIO, and a disk that is gone gives ESHUTDOWN", async () => {
  const driver = new ManualDriver();
  driver.queueRq = () => {
    throw new Error("driver bug");
  };
  const disk = await driver.disk();
  await using served = await serve(disk);
  using client = await Client.open(served.path);
  await client.request("flush");
  expect([(await client.reply()).errno, served.reports]).toEqual([EIO, ["Error: driver bug"]]);
  await disk[Symbol.asyncDispose]();
  await client.request("flush");
  expect((await client.reply()).errno).toBe(ESHUTDOWN);
});
