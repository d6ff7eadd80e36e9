import { Box, asyncPinInitArrayFromFn, fromValue, initArrayFromFn } from "pin-init";
import { measure, retainedBytes } from "./support/measure.js";
import { report, target } from "./support/report.js";

let closed = 0;
class Resource {
  [Symbol.dispose]() {
    closed++;
  }
}

const element = () => fromValue(new Resource());
const build = (length) => Box.init(initArrayFromFn(length, element));
const forms = {
  initArrayFromFn: (length) => build(length)[Symbol.dispose](),
  asyncPinInitArrayFromFn: async (length) =>
    (await Box.asyncPinInit(asyncPinInitArrayFromFn(length, element)))[Symbol.asyncDispose](),
};

for (const [name, buildAndDispose] of Object.entries(forms)) {
  // Both build a million elements, so a ratio of 1 is linear.
  const run = (length) => async () => {
    closed = 0;
    for (let done = 0; done < 1e6; done += length) await buildAndDispose(length);
    return closed;
  };
  const contenders = { "arrays of 100,000": run(1e5), "an array of 1,000,000": run(1e6) };
  const times = await measure(contenders, { operations: 1e6, rounds: 5, warmUp: 1 });
  report(`${name}: build and dispose, per element`, times, "ns");
}

const [small, large] = [1e5, 1e6].map((length) => retainedBytes(() => build(length)) / length);
report(
  "Memory per owned element, with its resource",
  { "100,000": small, "1,000,000": large },
  "bytes",
);
target("memory for 10× the elements", (10 * large) / small, { atMost: 12 });
