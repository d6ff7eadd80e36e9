// What a binding does all day, against DataView code. Name jobs, such as `at`, to run only those.
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";
import { bumpAllocator } from "./support/bump-allocator.js";
import { CLASSES } from "./support/generated.js";
import { measure } from "./support/measure.js";
import { report, target } from "./support/report.js";
import { SIZE, START, contenders, loadContender } from "./support/view-contenders.js";

const COUNT = 4000;
const JOBS = {
  read: ["Read one member", 3],
  write: ["Write one member", 3],
  at: ["Read two members of each element, through at", 6],
  iterate: ["Read two members of each element, through for…of", 6],
  fill: ["Fill an array through (i) => Row.new(i)", 20],
  allocate: ["Allocate, initialize and free in wasm", 15],
  borrow: ["Borrow a pointer and read two members", 15],
};

/** Has the runtime meet a memory that has grown. The engine compiles it differently from then on. */
function growUnder(makers) {
  const wasm = bumpAllocator();
  const run = makers.at(-1)(wasm, new DataView(new ArrayBuffer(2 ** 20)), COUNT);
  run();
  wasm.memory.grow(1);
  run();
}

/** Runs a job for every struct, and gives a checksum of what it read and wrote. */
function runner(makers, grows) {
  if (grows) growUnder(makers);
  const wasm = bumpAllocator();
  const data = new DataView(wasm.memory.buffer);
  const words = new Uint32Array(data.buffer, START, (COUNT * SIZE) / 4);
  // As floats these are ordinary numbers too.
  for (let index = 0; index < words.length; index++) words[index] = 0x3000_0000 + index;
  const runs = makers.map((make) => make(wasm, data, COUNT));
  return () => runs.reduce((sum, run) => sum + (run() ?? 0) + words[1] + words.at(-1), 0);
}

async function measureAll(labels, jobs, grows) {
  const loaded = await Promise.all(labels.map(loadContender));
  const results = {};
  for (const job of jobs) {
    const runs = Object.fromEntries(
      labels.map((label, n) => [label, runner(loaded[n][job], grows)]),
    );
    results[job] = await measure(runs, { operations: COUNT * CLASSES, rounds: 30, warmUp: 60 });
  }
  return results;
}

/** `measureAll` in a thread of its own, where it cannot change how the runtime is compiled here. */
function apart(...workerData) {
  const worker = new Worker(import.meta.filename, { workerData });
  return new Promise((resolve, reject) => worker.on("message", resolve).on("error", reject));
}

if (isMainThread) {
  const jobs = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(JOBS);
  const [byHand, ours, plain, ...peers] = contenders;
  const results = await measureAll([byHand, ours, ...peers], jobs);
  const variants = {
    "pin-init, once a memory has grown": [ours, await apart([byHand, ours], jobs, true)],
    [plain]: [plain, await apart([byHand, plain], jobs, false)],
  };
  for (const job of jobs) {
    const [title, atMost] = JOBS[job];
    const times = results[job];
    for (const [name, [label, { [job]: own }]] of Object.entries(variants)) {
      times[name] = (own[label] / own[byHand]) * times[byHand];
    }
    report(title, times, "ns");
    target("pin-init ÷ by hand", times[ours] / times[byHand], { atMost });
    for (const peer of peers)
      target(`${peer} ÷ pin-init`, times[peer] / times[ours], { atLeast: 1 });
  }
} else parentPort.postMessage(await measureAll(...workerData));
