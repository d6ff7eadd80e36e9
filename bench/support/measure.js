import { GCProfiler } from "node:v8";

/**
 * Nanoseconds per operation for each contender: the best of many short rounds, interleaved so that
 * a busy moment of the machine hits them all. A contender does `operations` operations per call and
 * returns a checksum of its work, which has to be the same for all.
 */
export async function measure(contenders, { operations, rounds = 60, warmUp = 20 }) {
  const best = {};
  for (let round = -warmUp; round < rounds; round++) {
    const checksums = {};
    for (const [name, contender] of Object.entries(contenders)) {
      const start = process.hrtime.bigint();
      checksums[name] = await contender();
      const elapsed = Number(process.hrtime.bigint() - start) / operations;
      if (round >= 0) best[name] = Math.min(best[name] ?? Infinity, elapsed);
    }
    const [first, ...others] = Object.values(checksums);
    if (!first || others.some((checksum) => checksum !== first)) {
      throw new Error(`The contenders did different work: ${JSON.stringify(checksums)}`);
    }
  }
  return best;
}

/** The heap bytes that stay reachable from what `build` returns. Needs `--expose-gc`. */
export function retainedBytes(build) {
  const used = () => {
    for (let pass = 0; pass < 3; pass++) globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = used();
  const kept = [build()];
  const bytes = used() - before;
  kept.pop();
  return bytes;
}

/** The heap bytes that `action` allocates, whether or not they stay. */
export function allocatedBytes(action) {
  const profiler = new GCProfiler();
  const before = process.memoryUsage().heapUsed;
  profiler.start();
  action();
  const used = ({ heapStatistics }) => heapStatistics.usedHeapSize;
  const freed = profiler
    .stop()
    .statistics.reduce((sum, { beforeGC, afterGC }) => sum + used(beforeGC) - used(afterGC), 0);
  return process.memoryUsage().heapUsed - before + freed;
}
