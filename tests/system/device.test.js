import { update } from "pin-init";
import { AllocError, addressOf, bytesOf, sizeOf, view } from "pin-init/memory";
import { expect, onTestFinished, test } from "vitest";
import { consoleStorage, modemStorage } from "../../examples/device/board.ts";
import { firmware } from "../../examples/device/firmware.ts";
import { Serial } from "../../examples/device/serial.ts";
import { execute } from "../support/project.js";

function open(storage, port) {
  const serial = storage.tryPinInit(Serial.new(port, 9600)).unwrap();
  onTestFinished(() => serial[Symbol.dispose]());
  return serial;
}

function received(serial, room = 64) {
  const buffer = Buffer.alloc(room);
  return buffer.toString("ascii", 0, serial.read(buffer));
}

test("the struct is C's static variable, in a module that has no allocator", () => {
  const serial = open(modemStorage, 0);
  expect(addressOf(serial)).toBe(firmware.modem_storage.value);
  const sizeInC = new DataView(firmware.memory.buffer).getUint32(firmware.serial_size.value, true);
  expect(sizeOf(Serial)).toBe(sizeInC);
  expect(Object.keys(firmware)).not.toContain("malloc");
});

test("C writes through the address that it kept", () => {
  const terminal = open(consoleStorage, 0);
  const modem = open(modemStorage, 1);
  terminal.write(Buffer.from("hello"));
  expect(Buffer.from(bytesOf(modem, "ring")).toString("ascii", 0, 5)).toBe("hello");
  expect([received(modem, 2), received(modem), received(modem)]).toEqual(["he", "llo", ""]);

  terminal.write(Buffer.from("0123456789".repeat(4)));
  expect([received(modem), modem.overruns]).toEqual([`${"0123456789".repeat(3)}01`, 8]);
});

test.each([
  [0, 9600, "EBUSY"],
  [2, 9600, "ENODEV"],
  [1.5, 9600, "ENODEV"],
  [1, 12_345, "EINVAL"],
  [1, 0, "EINVAL"],
  [1, 2 ** 32 + 9600, "EINVAL"],
])("port %d at %d baud is %s, and frees the storage and the port", (port, baud, error) => {
  const terminal = open(consoleStorage, 0);
  expect(modemStorage.tryPinInit(Serial.new(port, baud))).toMatchObject({ ok: false, error });
  const modem = open(modemStorage, 1);
  modem.write(Buffer.from("OK"));
  expect(received(terminal)).toBe("OK");
});

test("after disposal, C has forgotten the address and the driver refuses to be used", () => {
  const terminal = open(consoleStorage, 0);
  const modem = open(modemStorage, 1);
  const bytes = bytesOf(modem);
  modem[Symbol.dispose]();
  const before = bytes.slice();
  terminal.write(Buffer.from("anyone there?"));
  expect(bytes).toEqual(before);
  expect(() => modem.write(Buffer.from("x"))).toThrow(/disposed/);
});

test("storage that is in use is refused before a port is opened", () => {
  const terminal = open(consoleStorage, 0);
  expect(() => open(consoleStorage, 1)).toThrow(AllocError);
  const modem = open(modemStorage, 1);
  modem.write(Buffer.from("OK"));
  expect(received(terminal)).toBe("OK");
});

test("C rejects a copy, and update() refuses to make one", () => {
  const terminal = open(consoleStorage, 0);
  const copy = view(Serial, firmware.memory, firmware.modem_storage.value);
  bytesOf(copy).set(bytesOf(terminal));
  expect(() => copy.write(Buffer.from("x"))).toThrow(/not a struct that it opened/);
  expect(() => update(terminal, Serial.new(1, 9600))).toThrow(/update\(\) moves/);
});

test("npm run example:device", async () => {
  const { status, output } = await execute("npm", ["run", "--silent", "example:device"]);
  expect(output.trim().split("\n")).toEqual([
    "port 0 at 9600 baud: EBUSY",
    "port 1 at 12345 baud: EINVAL",
    "port 1 at 9600 baud: received ATZ",
  ]);
  expect(status).toBe(0);
});
