import { createHash } from "node:crypto";
import { inflateSync } from "node:zlib";
import { err, from, fromValue, pinInit, pinnedDrop, reinit, tryPinInit, update } from "pin-init";
import { nativeHeap } from "pin-init/koffi";
import { addressOf, bytesOf, struct, u8, uninit } from "pin-init/memory";
import { expect, test } from "vitest";
import { DeflateStream, Deflater } from "../../../examples/zlib/deflater.js";
import { Z_OK, Z_STREAM_ERROR, deflateEnd } from "../../../examples/zlib/zlib.js";
import { notingHeap } from "./libc.js";

const events: string[] = [];
const heap = notingHeap(events);

class NotedStream extends DeflateStream {
  protected [pinnedDrop]() {
    events.push(`deflateEnd ${deflateEnd(addressOf(this))}`);
  }
}
class Session extends struct({ id: u8, stream: NotedStream, mode: u8 }) {}

const session = (level: number, mode: unknown) =>
  tryPinInit(Session, { id: 1, stream: from(NotedStream.new(level)), mode: from(fromValue(mode)) });

test.each([
  ["nothing", Buffer.alloc(0)],
  ["text", Buffer.from("pinned ".repeat(20_000))],
  ["noise", createHash("shake128", { outputLength: 100_000 }).digest()],
])("what zlib makes of %s inflates with node:zlib", (_, data) => {
  using deflater = nativeHeap().tryPinInit(Deflater.new(6)).unwrap();
  expect(inflateSync(Buffer.concat([...deflater.compress(data)])).equals(data)).toBe(true);
  expect(deflater.stream.total_in).toBe(BigInt(data.length));
});

test("disposal ends the stream and then frees it, once", () => {
  const value = heap.pinInit(session(6, 0));
  value[Symbol.dispose]();
  value[Symbol.dispose]();
  expect(events.splice(0)).toEqual(["malloc", `deflateEnd ${Z_OK}`, "free"]);
});

test("when a later field fails, deflateEnd and free each run once", () => {
  expect(heap.tryPinInit(session(6, err("no mode"))).error).toBe("no mode");
  expect(events.splice(0)).toEqual(["malloc", `deflateEnd ${Z_OK}`, "free"]);
  expect(() => heap.pinInit(session(6, 256))).toThrow(RangeError);
  expect(events.splice(0)).toEqual(["malloc", `deflateEnd ${Z_OK}`, "free"]);
});

test("when deflateInit_ fails, deflateEnd does not run", () => {
  expect(heap.tryPinInit(session(99, 0)).error.message).toMatch(/status -2/);
  expect(events.splice(0)).toEqual(["malloc", "free"]);
});

test("zlib refuses a byte copy, and nothing in the API makes one", () => {
  const plainHeap = nativeHeap();
  const original = plainHeap.pinInit(session(6, 0));
  const { stream } = original;
  using copy = plainHeap.init(uninit(NotedStream));
  bytesOf(copy).set(bytesOf(stream));
  expect(deflateEnd(addressOf(copy))).toBe(Z_STREAM_ERROR);

  expect(() => plainHeap.init(fromValue(stream))).toThrow(/never copied/);
  expect(() => plainHeap.pinInit(pinInit(Session, { id: 0, stream, mode: 0 }))).toThrow(
    /never copied/,
  );
  expect(() => (original.stream = copy)).toThrow(/never copied/);
  expect(() => update(copy, fromValue(stream))).toThrow(/Cannot move a finished value/);
  expect(() => update(stream, NotedStream.new(1))).toThrow(/update\(\) moves what it builds/);
  expect(events).toEqual([]);

  reinit(stream, NotedStream.new(1)).unwrap();
  original[Symbol.dispose]();
  expect(events.splice(0)).toEqual([`deflateEnd ${Z_OK}`, `deflateEnd ${Z_OK}`]);
});
