import fc from "fast-check";
import { initZeroed } from "pin-init";
import { addressOf, bytesOf, place, sizeOf } from "pin-init/memory";
import { expect, test } from "vitest";
import { encode, encodeRecords, type Settings } from "./encode.ts";
import { MAX_ROUTES, RecordType } from "./format.ts";
import { encodeRecord } from "./records.ts";
import { RouterConfig } from "./router-config.ts";

const OFFSET = 256;
const seeded = { seed: 20_260_101, numRuns: 60 };

const route = { network: 0x0a_00_00_00, prefixLength: 8, gateway: 0x0a_00_00_01 };
const old: Settings = { version: 7, hostname: "before", mtu: 1500, routes: [route, route, route] };
const next: Settings = { version: 8, hostname: "after", mtu: 9000, routes: [route] };

/** A configuration that holds `old`, in the middle of a memory whose other bytes are not zero. */
function installed() {
  const memory = Buffer.from(new ArrayBuffer(sizeOf(RouterConfig) + 2 * OFFSET)).fill(0xa5);
  const config = place(memory.buffer, OFFSET).init(initZeroed(RouterConfig));
  config.apply(encode(old)).unwrap();
  return { memory, config, before: Buffer.from(memory) };
}

function settingsOf({ version, hostname, mtu, routes, routeCount }: RouterConfig): Settings {
  const entries = Array.from({ length: routeCount }, (_, index) => {
    const { network, prefixLength, gateway } = routes.at(index);
    return { network, prefixLength, gateway };
  });
  return { version, hostname, mtu, routes: entries };
}

const word = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const anyRoute = fc
  .record({ address: word, prefixLength: fc.nat(32), gateway: word })
  .map(({ address, prefixLength, gateway }) => {
    const network = address - (address % 2 ** (32 - prefixLength));
    return { network, prefixLength, gateway };
  });
const anySettings = fc.record({
  version: fc.integer({ min: old.version + 1, max: 2 ** 32 - 1 }),
  hostname: fc.stringMatching(/^[a-zA-Z0-9-]{1,63}$/),
  mtu: fc.integer({ min: 576, max: 9216 }),
  routes: fc.array(anyRoute, { maxLength: 6 }),
});

test("a valid message replaces everything in place, whatever the order of its records", () => {
  const optional = encodeRecord(0x80, Buffer.from("from a newer sender"));
  const anyOrder = fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 });
  const property = fc.property(anySettings, anyOrder, (settings, order) => {
    const { memory, config, before } = installed();
    const parts = [...encodeRecords(settings), optional];
    config.apply(Buffer.concat(order.map((index) => parts[index]!))).unwrap();

    expect(settingsOf(config)).toEqual(settings);
    expect(addressOf(config)).toBe(OFFSET);
    expect(bytesOf(config.routes.at(settings.routes.length))).toEqual(new Uint8Array(12));
    expect(memory.subarray(0, OFFSET)).toEqual(before.subarray(0, OFFSET));
    expect(memory.subarray(-OFFSET)).toEqual(before.subarray(-OFFSET));
  });
  fc.assert(property, seeded);
});

test("every truncation of a message is refused, and leaves every byte as it was", () => {
  const { memory, config, before } = installed();
  const property = fc.property(anySettings, (settings) => {
    const message = encode(settings);
    for (let length = 0; length < message.length; length++) {
      expect(config.apply(message.subarray(0, length)).ok).toBe(false);
      expect(memory.equals(before)).toBe(true);
    }
  });
  fc.assert(property, seeded);
});

test("a corrupted message is applied whole, or leaves every byte as it was", () => {
  const flips = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })), {
    minLength: 1,
    maxLength: 3,
  });
  const outcomes = { applied: 0, refused: 0 };
  const property = fc.property(anySettings, flips, (settings, changes) => {
    const { memory, config, before } = installed();
    const message = encode(settings);
    for (const [at, bits] of changes) message[at % message.length]! ^= bits;

    const { ok } = config.apply(message);
    outcomes[ok ? "applied" : "refused"]++;
    if (ok) expect(encode(settingsOf(config))).toEqual(message);
    else expect(memory.equals(before)).toBe(true);
  });
  fc.assert(property, { ...seeded, numRuns: 200 });
  expect(outcomes.applied).toBeGreaterThan(10);
  expect(outcomes.refused).toBeGreaterThan(100);
});

const changed = (change: Partial<Settings>) => encode({ ...next, ...change });
const followedBy = (type: number) =>
  Buffer.concat([encode(next), encodeRecord(type, Buffer.of(1))]);
const routes = (count: number) => Array.from({ length: count }, () => route);

test.each([
  [changed({ version: old.version }), 0, /version must be .* above 7/],
  [encodeRecord(RecordType.version, Buffer.of(9)), 0, /version must be a 32-bit number/],
  [changed({ hostname: "" }), 7, /hostname must be 1 to 63/],
  [changed({ hostname: "a".repeat(64) }), 7, /hostname must be 1 to 63/],
  [changed({ hostname: "a\0b" }), 7, /ASCII letters/],
  [changed({ mtu: 575 }), 15, /MTU must be .* from 576 to 9216/],
  [changed({ mtu: 9217 }), 15, /MTU must be/],
  [changed({ routes: [route, { ...route, prefixLength: 33 }] }), 20, /Route 1 has a prefix/],
  [changed({ routes: [{ ...route, network: 1 }] }), 20, /Route 0 has bits set/],
  [changed({ routes: routes(MAX_ROUTES + 1) }), 20, /at most 4096 entries/],
  [encodeRecord(RecordType.routes, Buffer.alloc(10)), 0, /entries of 9 bytes/],
  [followedBy(RecordType.mtu), 32, /second record of type 3/],
  [followedBy(5), 32, /Type 5 is unknown/],
  [encode(next).subarray(0, 20), 20, /routes record is missing/],
  [encode(next).subarray(0, 25), 20, /cut short/],
])("malformed message %# is refused at byte $1 with $2", (message, at, problem) => {
  const { memory, config, before } = installed();
  const result = config.apply(message);
  expect(!result.ok && result.error).toEqual({
    at,
    problem: expect.stringMatching(problem) as unknown,
  });
  expect(memory.equals(before)).toBe(true);
  expect(settingsOf(config)).toEqual(old);
});

test("the longest hostname and the fullest table fit", () => {
  const { config } = installed();
  const largest = { ...next, hostname: "a".repeat(63), routes: routes(MAX_ROUTES) };
  config.apply(encode(largest)).unwrap();
  expect(settingsOf(config)).toEqual(largest);
});

test("a message may lie beside the configuration, but not where it would be overwritten", () => {
  const { memory, config } = installed();
  const message = encode(next);
  const endingAt = (end: number) => memory.subarray(end - message.length, end).fill(message);
  expect(config.apply(endingAt(OFFSET)).ok).toBe(true);
  expect(() => config.apply(endingAt(OFFSET + 1))).toThrow(/lies inside the configuration/);
});
