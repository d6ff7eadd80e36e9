// Not a behaviour fixture, because bundlers refuse to build an assignment to a constant.
import { expect, test } from "vitest";
import { evaluate, outputs } from "./support/outputs.js";

const SOURCE = `import { Box, PinData, pinInit } from "pin-init";
class Bag extends PinData {}
export const build = () => Box.pinInit(pinInit(Bag, (self) => ({ a: (self = {}), b: self })));`;

test.each(Object.keys(outputs))("self cannot be redirected in %s", (output) => {
  const { build } = evaluate(outputs[output](SOURCE, "bag.js", { format: "cjs" }));
  expect(build).toThrow(/Assignment to constant/);
});
