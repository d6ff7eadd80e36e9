import { createHash } from "node:crypto";
import { CLASSES } from "./support/generated.js";
import { measure, retainedBytes } from "./support/measure.js";
import { report, target } from "./support/report.js";
import { loadStructContenders, sizes } from "./support/struct-contenders.js";

const COUNT = 100_000;
const SEED = 7;
const contenders = await loadStructContenders();
const buffers = sizes.map((size) => new ArrayBuffer(size * COUNT));
const fillAll = (fillers, count = COUNT) => fillers.map((fill, n) => fill(buffers[n], count, SEED));

// Every byte is compared here. Hashing takes longer than filling, so a timed round checks a sample.
const digests = Object.values(contenders).map((fillers) => {
  for (const buffer of buffers) new Uint8Array(buffer).fill(0xaa);
  fillAll(fillers, 5000);
  const hash = createHash("sha1");
  for (const buffer of buffers) hash.update(new Uint8Array(buffer));
  return hash.digest("hex");
});
if (new Set(digests).size !== 1)
  throw new Error(`The contenders wrote different bytes: ${digests}`);

const lastWords = buffers.map((buffer) => new Uint32Array(buffer, buffer.byteLength - 4));
function timed(fillers) {
  for (const word of lastWords) word[0] = 0;
  fillAll(fillers);
  return lastWords.reduce((sum, [word]) => sum + word, 0);
}

async function timeAll(names, options) {
  const runs = Object.fromEntries(names.map((name) => [name, () => timed(contenders[name])]));
  return measure(runs, { operations: COUNT * CLASSES, ...options });
}

// The slow ones take seconds for a round, so they get few. Each group is checked against `byHand`.
const [byHand, fused, unfused, structurae, typedStruct] = Object.keys(contenders);
const slowest = await timeAll([byHand, typedStruct], { rounds: 1, warmUp: 0 });
const slow = await timeAll([byHand, unfused, structurae], { rounds: 5, warmUp: 0 });
const fast = await timeAll([byHand, fused], { rounds: 100 });
const times = { ...fast, ...slow, ...slowest, [byHand]: fast[byHand] };
report("Write one five-member struct of 100,000", times, "ns");

const kept = {};
for (const name of [fused, unfused]) {
  kept[name] =
    Math.max(
      0,
      retainedBytes(() => fillAll(contenders[name])),
    ) /
    (COUNT * CLASSES);
}
report("Heap kept per element", kept, "bytes");

console.log();
target("pin-init ÷ by hand", times[fused] / times[byHand], { atMost: 5 });
for (const peer of [structurae, typedStruct]) {
  target(`${peer} ÷ pin-init`, times[peer] / times[fused], { atLeast: 10 });
}
target("bytes kept per element", Math.max(...Object.values(kept)), { atMost: 1 });
