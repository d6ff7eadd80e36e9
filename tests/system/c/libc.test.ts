// Pointers that the real libc makes and follows.
import { err, from, init, initZeroed, ok, pinnedDrop } from "pin-init";
import { nativeHeap } from "pin-init/koffi";
import { addressOf, array, assign, asyncFfiInit, bigEndian, bytesOf } from "pin-init/memory";
import { i32, lp64, struct, u8, u16, u32, wasm32 } from "pin-init/memory";
import { expect, test } from "vitest";
import { libc } from "./libc.js";

const { cstring, long, ptr, size_t, voidptr } = lp64;
const heap = nativeHeap();

class SocketAddress extends struct({ family: u16, port: bigEndian(u16), host: array(u8, 4) }) {}
class AddressInfo extends struct({
  flags: i32,
  family: i32,
  type: i32,
  protocol: i32,
  length: u32,
  address: ptr(() => SocketAddress),
  name: cstring,
  next: ptr<AddressInfo>(() => AddressInfo),
}) {}

const getaddrinfo = libc.func("int getaddrinfo(const char *, const char *, void *, void *)");
const freeaddrinfo = libc.func("void freeaddrinfo(void *)");

test("a list that libc has allocated is adopted, walked and freed once", () => {
  // With AI_NUMERICHOST and AI_NUMERICSERV this only parses the text.
  using hints = heap.init(initZeroed(AddressInfo));
  hints.flags = 0x2 | 0x4 | 0x400;
  using host = heap.cstring("127.0.0.1");
  using out = heap.out(voidptr);
  expect(getaddrinfo(addressOf(host), "8080", addressOf(hints), addressOf(out))).toBe(0);

  const freed = [];
  const list = heap.adopt(AddressInfo, out.value, (pointer) =>
    freed.push(pointer, freeaddrinfo(pointer)),
  );
  const types = [];
  for (let info = list; info; info = info.next) types.push(info.type);
  expect([types, list.name, list.address.port]).toEqual([[1, 2, 3], "127.0.0.1", 8080]);
  expect([addressOf(list), addressOf(heap.view(AddressInfo, out.value))]).toEqual([
    out.value,
    out.value,
  ]);
  const bytes = bytesOf(list);
  list[Symbol.dispose]();
  list[Symbol.dispose]();
  expect([freed, bytes.length]).toEqual([[out.value, undefined], 0]);
  expect(() => list.next).toThrow(/disposed/);
});

test("NULL from koffi is an error, and not the end of the process", () => {
  const missing = libc.func("void *getenv(const char *)")("pin-init: no such variable");
  expect(() => heap.view(AddressInfo, missing)).toThrow(/is NULL/);
  expect(() => heap.adopt(AddressInfo, missing, freeaddrinfo)).toThrow(/is NULL/);
  using slice = heap.init(init(struct({ base: voidptr, length: size_t }), { base: 1, length: 0 }));
  assign(slice, { base: missing });
  expect(slice.base).toBe(0n);
});

test("libc follows and writes pointers to strings of any length", () => {
  const strtol = libc.func("long strtol(void *, void *, int)");
  for (const rest of ["", " é", "x".repeat(70_000)]) {
    using text = heap.cstring(`42${rest}`);
    using end = heap.out(cstring);
    expect([strtol(addressOf(text), addressOf(end), 10), end.value]).toEqual([42, rest]);
  }
  using cursor = heap.init(init(struct({ at: cstring }), { at: from(heap.cstring("a,b")) }));
  expect([
    libc.func("char *strsep(void *, const char *)")(addressOf(cursor), ","),
    cursor.at,
  ]).toEqual(["a", "b"]);
});

test("a string with no end, and a pointer of the wrong size, are errors", () => {
  using endless = heap.init(initZeroed(array(u8, 2 ** 24 + 1)));
  endless.elements.fill(65);
  using text = heap.out(cstring);
  assign(text, { value: endless });
  expect(() => text.value).toThrow(/no NUL within 16 MiB/);
  using narrow = heap.out(wasm32.cstring);
  expect(() => assign(narrow, { value: endless })).toThrow(/Use lp64's pointers/);
  bytesOf(narrow)[0] = 8;
  expect(() => narrow.value).toThrow(/Use lp64's pointers/);
});

test("asyncFfiInit waits for koffi's .async", async () => {
  const clockGettime = libc.func("int clock_gettime(int, void *)");
  let drops = 0;
  class Time extends struct({ seconds: long, nanoseconds: long }) {
    protected [pinnedDrop]() {
      drops++;
    }
  }
  const reading = (clock: number) =>
    asyncFfiInit(Time, async (address) => {
      const status = await new Promise((resolve) =>
        clockGettime.async(clock, address, (_, result) => resolve(result)),
      );
      return status === 0 ? ok() : err("EINVAL");
    });
  expect((await heap.tryAsyncPinInit(reading(9999))).error).toBe("EINVAL");
  {
    using now = await heap.asyncPinInit(reading(0));
    expect(Math.abs(Number(now.seconds) - Date.now() / 1000)).toBeLessThan(600);
  }
  expect(drops).toBe(1);
});
