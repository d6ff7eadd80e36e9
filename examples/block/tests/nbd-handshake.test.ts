import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Box } from "pin-init";
import { afterAll, expect, test } from "vitest";
import { NbdServer } from "../nbd/server.ts";
import { Disconnected } from "../nbd/wire.ts";
import { ManualDriver } from "./manual-driver.ts";
import { Client, hex } from "./nbd-client.ts";
import { serve } from "./served.ts";

const [EXPORT_NAME, ABORT, LIST, START_TLS, INFO, GO] = [1, 2, 3, 5, 6, 7];
const ACK = [1, hex("")];
const DEFAULT_EXPORT = hex("00000000 0000");
const SIZE_AND_FLAGS = "0000000000002000 0125";

const disk = await new ManualDriver().disk();
afterAll(() => disk[Symbol.asyncDispose]());

test("INFO describes the default export, and GO also opens it", async () => {
  await using served = await serve(disk);
  using client = await Client.greet(served.path);
  for (const option of [INFO, GO]) {
    await client.option(option, DEFAULT_EXPORT);
    expect(await client.optionReply()).toEqual([3, hex(`0000 ${SIZE_AND_FLAGS}`)]);
    expect(await client.optionReply()).toEqual([3, hex("0003 00000200 00001000 02000000")]);
    expect(await client.optionReply()).toEqual(ACK);
  }
  await client.request("unknown", { cookie: 5 });
  expect(await client.reply()).toEqual({ errno: 22, cookie: 5 });
});

test("EXPORT_NAME is padded for a client that did not ask for no zeroes", async () => {
  await using served = await serve(disk);
  using client = await Client.greet(served.path, 1);
  await client.option(EXPORT_NAME);
  expect(await client.read(134)).toEqual(hex(SIZE_AND_FLAGS + "00".repeat(124)));
});

test.each([
  ["an unknown export", GO, "00000001 78 0000", 0x80000006],
  ["a name longer than its option", GO, "ffffffff 0000", 0x80000003],
  ["a wrong count of requests", GO, "00000000 0001", 0x80000003],
  ["an empty GO", GO, "", 0x80000003],
  ["a LIST with data", LIST, "00", 0x80000003],
  ["an unsupported option", START_TLS, "", 0x80000001],
])("%s gets an error, and the handshake goes on", async (_, option, data, error) => {
  await using served = await serve(disk);
  using client = await Client.greet(served.path);
  await client.option(option, hex(data));
  expect((await client.optionReply())[0]).toBe(error);
  await client.option(LIST);
  expect([await client.optionReply(), await client.optionReply()]).toEqual([
    [2, hex("00000000")],
    ACK,
  ]);
  await client.option(ABORT);
  expect(await client.optionReply()).toEqual(ACK);
  await expect(client.read(1)).rejects.toThrow(Disconnected);
});

test.each([
  ["Unknown client flags", 7, ""],
  ["Bad option magic", 3, "00".repeat(16)],
  ["no such export", 3, "49484156454f5054 00000001 00000001 78"],
  ["is over 65536", 3, "49484156454f5054 00000007 ffffffff"],
])("it hangs up, reports %j, and serves the next client", async (reason, flags, bytes) => {
  await using served = await serve(disk);
  using client = await Client.greet(served.path, flags);
  await client.write(hex(bytes));
  await expect(client.read(1)).rejects.toThrow(Disconnected);
  expect(served.reports).toEqual([expect.stringContaining(reason)]);
  using next = await Client.open(served.path);
  await next.request("unknown");
  expect((await next.reply()).errno).toBe(22);
});

test("disposal hangs up on an idle client and removes the socket", async () => {
  await using served = await serve(disk);
  using client = await Client.greet(served.path);
  await served.server[Symbol.asyncDispose]();
  await expect(client.read(1)).rejects.toThrow(Disconnected);
  expect([existsSync(served.path), served.reports]).toEqual([false, []]);
});

test.each([
  ["socket", "it exists"],
  ["file", "it exists"],
  ["missing/socket", "a folder that exists"],
  ["s".repeat(110), "a shorter path"],
])("a path it cannot use is an error, and harms nothing (%#)", async (name, advice) => {
  await using served = await serve(disk);
  writeFileSync(join(served.folder, "file"), "kept");
  const result = await Box.tryAsyncPinInit(
    NbdServer.new(disk, join(served.folder, name), () => {}),
  );
  expect(!result.ok && result.error.message).toContain(advice);
  expect(readFileSync(join(served.folder, "file"), "utf8")).toBe("kept");
  expect(existsSync(served.path)).toBe(true);
});
