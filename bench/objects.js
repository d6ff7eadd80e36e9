import { CLASSES, repeat } from "./support/generated.js";
import { measure, retainedBytes } from "./support/measure.js";
import { loadContenders } from "./support/object-contenders.js";
import { report, target } from "./support/report.js";

const WORK = {
  flat: { title: "Build and dispose", count: 1000 },
  custom: { title: "With a close function and a defer", count: 1000 },
  nested: { title: "Three levels of nesting", count: 300 },
  rollback: { title: "Rollback after three fields", count: 40 },
};

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

async function timeAll(contenders, label, scale) {
  // Every kind of work runs first, so that shared code has seen it all before it is timed.
  for (const { run } of Object.values(contenders)) {
    for (const work of Object.keys(WORK)) await run(work, 20);
  }
  const times = {};
  for (const [work, { title, count }] of Object.entries(WORK)) {
    const runs = mapValues(contenders, (module) => () => module.run(work, count * scale));
    times[work] = await measure(runs, { operations: count * scale * CLASSES, rounds: 60 });
    report(`${title}, ${label}`, times[work], "ns");
  }
  return times;
}

/** The best short round has no garbage collection in it. Here each contender pays for its own. */
async function timeSustained(contenders) {
  const count = 40_000;
  const runs = mapValues(contenders, (module) => async () => {
    const checksum = await module.run("flat", count);
    globalThis.gc();
    return checksum;
  });
  const times = await measure(runs, { operations: count * CLASSES, rounds: 3, warmUp: 1 });
  report(`${WORK.flat.title}, async, with collections`, times, "ns");
  return times;
}

const sync = await loadContenders({ async: false });
const syncTimes = await timeAll(sync, "synchronous", 1);
const asynchronous = await loadContenders({ async: true });
const asyncTimes = await timeAll(asynchronous, "async", 0.2);
const { "stack in a record": stack, assemble } = asynchronous;
const sustainedTimes = stack && (await timeSustained({ "stack in a record": stack, assemble }));

const LIVE = 120_000;
const bytes = mapValues(
  sync,
  ({ makers }) => retainedBytes(() => repeat(LIVE, (n) => makers[n % CLASSES](n))) / LIVE,
);
report("Memory per live object, with its resources", bytes, "bytes");

console.log();
const ratio = (times, name, baseline) => times[name] / times[baseline];
for (const [work, atMost] of Object.entries({ flat: 2, custom: 3, nested: 3 })) {
  target(`${work} ÷ by hand`, ratio(syncTimes[work], "pin-init", "by hand"), { atMost });
}
target("async ÷ by hand", ratio(asyncTimes.flat, "pin-init", "by hand"), { atMost: 1.6 });
if (sustainedTimes) {
  for (const [label, times, name, baseline] of [
    ["rollback", syncTimes.rollback, "pin-init", "stack in a class"],
    ["assembleSync", syncTimes.flat, "assemble", "stack in a record"],
    ["assemble", asyncTimes.flat, "assemble", "stack in a record"],
    ["assemble with collections", sustainedTimes, "assemble", "stack in a record"],
    ["memory", bytes, "pin-init", "stack in a class"],
  ]) {
    target(`${label} ÷ the native stack's`, ratio(times, name, baseline), { atMost: 1 });
  }
}
