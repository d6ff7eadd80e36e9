import fc from "fast-check";
import { Box } from "pin-init";
import { afterEach, describe, expect, test, vi } from "vitest";
import type { Bio } from "../mq/bio.ts";
import { NullDevice } from "../null/null-device.ts";
import type { NullParameters } from "../null/parameters.ts";
import { flush, readAt } from "./manual-driver.ts";

const BLOCKS = 40;

const open = async (parameters: Partial<NullParameters>) =>
  (await Box.tryAsyncPinInit(NullDevice.new(new Map(), parameters))).unwrap();
const writeAt = (offset: number, length: number, byte: number): Bio => ({
  op: "write",
  offset,
  data: new Uint8Array(length).fill(byte),
});

afterEach(() => void vi.useRealTimers());

describe.each(["inline", "deferred", "timer"] as const)("completing %s", (completion) => {
  test("a batch of writes and discards reads back like a plain buffer", async () => {
    const step = fc.record({ at: fc.nat(BLOCKS), blocks: fc.nat(20), byte: fc.nat(3) });
    const property = fc.asyncProperty(fc.array(step), async (steps) => {
      await using device = await open({ completion, capacity: BLOCKS * 512, depth: 3, delayMs: 0 });
      const model = Buffer.alloc(BLOCKS * 512);
      const bios = steps.map(({ at, blocks, byte }): Bio => {
        const [offset, length] = [at * 512, Math.min(blocks, BLOCKS - at) * 512];
        model.fill(byte, offset, offset + length);
        return byte === 0 ? { op: "discard", offset, length } : writeAt(offset, length, byte);
      });
      const all = readAt(0, model.length);
      all.data.fill(0xff);
      const statuses = await device.disk.submitBatch([...bios, flush, all]);
      expect(new Set(statuses)).toEqual(new Set(["ok"]));
      expect(model.equals(all.data)).toBe(true);
      expect(device.tagSet.value.tagsInUse).toBe(0);
    });
    await fc.assert(property, { seed: 20_260_101, numRuns: 30 });
  });

  test("disposal waits for what is in flight", async () => {
    const device = await open({ completion, depth: 1 });
    const statuses = device.disk.submitBatch([writeAt(0, 512, 1), flush, readAt(0)]);
    await device[Symbol.asyncDispose]();
    expect(await statuses).toEqual(["ok", "ok", "ok"]);
  });
});

test.each([
  ["inline", [0, 0, 0]],
  ["deferred", [1, 0, 0]],
  ["timer", [1, 1, 0]],
] as const)("%s: tags in use at once, just before the delay, and after it", async (mode, tags) => {
  await using device = await open({ completion: mode, delayMs: 500 });
  vi.useFakeTimers();
  const status = device.disk.submit(flush);
  const seen = [device.tagSet.value.tagsInUse];
  for (const ms of [499, 1]) {
    await vi.advanceTimersByTimeAsync(ms);
    seen.push(device.tagSet.value.tagsInUse);
  }
  expect([await status, seen]).toEqual(["ok", tags]);
});

test("without memory, writes are discarded and reads give zeroes", async () => {
  await using device = await open({ memoryBacked: false });
  const read = readAt(0);
  read.data.fill(0xff);
  expect(await device.disk.submitBatch([writeAt(0, 512, 7), read])).toEqual(["ok", "ok"]);
  expect(read.data).toEqual(new Uint8Array(512));
});

test("only written pages take memory, until they are discarded or the disk is gone", async () => {
  const device = await open({ capacity: 2 ** 40 });
  const { pages } = device.disk.queueData.store!;
  await device.disk.submit(writeAt(2 ** 39, 8192, 1));
  expect(pages.size).toBe(2);
  await device.disk.submit({ op: "discard", offset: 2 ** 39, length: 4096 + 512 });
  expect(pages.size).toBe(1);
  await device[Symbol.asyncDispose]();
  expect(pages.size).toBe(0);
});

test.each<[object, string]>([
  [{ completion: "soon" }, 'one of inline, deferred, timer, got "soon"'],
  [{ delayMs: -1 }, "delay in milliseconds must be a whole number from 0 to 60000"],
  [{ depth: 0 }, "queue depth must be"],
  [{ blockSize: 8192 }, "block size must be"],
])("the parameter %j is refused", async (parameters, message) => {
  await expect(open(parameters)).rejects.toThrow(message);
});
