import * as pin from "pin-init";
import * as internal from "pin-init/internal";
import { expect, test } from "vitest";

// Looked up by a name that the transformer cannot see, so that these calls stay as they are.
const macros = ["pinInit", "tryPinInit", "init", "tryInit", "asyncPinInit"];
const markers = ["from", "borrow", "run", "defer", "parallel"];

test.each([...macros, ...markers])(
  "untransformed, %s says how to set up the transformer",
  (name) => {
    expect(() => pin[name]()).toThrow(
      new RegExp(`^${name}\\(\\) is a macro.*pin-init/transformer`),
    );
  },
);

test("an expansion that does not return __InitOk is rolled back", async () => {
  const [Sync, Async] = [pin.PinData, pin.AsyncPinData].map((base) => class extends base {});
  for (const returned of [undefined, true, Symbol("pin-init.ok")]) {
    let dropped = 0;
    const fill = (_slot, guard) => (guard.defer(() => void dropped++), returned);
    expect(() => pin.Box.pinInit(internal.pinInit(Sync, fill))).toThrow("without __InitOk");
    const recipe = internal.asyncPinInit(Async, async (...values) => fill(...values));
    await expect(pin.Box.asyncPinInit(recipe)).rejects.toThrow("without __InitOk");
    expect(dropped).toBe(2);
  }
});

test("errors of clean-ups use the platform's SuppressedError where there is one", () => {
  const guard = new pin.DropGuard();
  for (const message of ["second", "first"])
    guard.defer(() => pin.err(new Error(message)).unwrap());
  expect(() => guard[Symbol.dispose]()).toThrow(
    expect.toSatisfy(
      (error) =>
        error instanceof (globalThis.SuppressedError ?? Error) && error.name === "SuppressedError",
    ),
  );
});
