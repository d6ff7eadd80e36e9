import fc from "fast-check";
import { getEventListeners } from "node:events";
import { Box } from "pin-init";
import { CMutex } from "pin-init/sync";
import { expect, test } from "vitest";
import { wait } from "../../fixtures/support.ts";

const task = fc.record({
  arrives: fc.nat(300),
  holds: fc.nat(4),
  abortsAfter: fc.option(fc.nat(2000), { freq: 2 }),
});

test("1,000 contending tasks with random aborts: exclusion, arrival order, no lost wake-up", async () => {
  const property = fc.asyncProperty(
    fc.array(task, { minLength: 1000, maxLength: 1000 }),
    async (tasks) => {
      const mutex = Box.pinInit(CMutex.new(0));
      const [arrived, served, aborted] = [[], [], new Set()];

      async function perform({ arrives, holds, abortsAfter }, id) {
        await wait(arrives);
        const controller = new AbortController();
        const { signal } = controller;
        if (abortsAfter !== null) wait(abortsAfter).then(() => controller.abort(id));
        arrived.push(id);
        const guard = await mutex.lock({ signal }).catch((reason) => void aborted.add(reason));
        expect(getEventListeners(signal, "abort")).toEqual([]);
        if (!guard) return;
        served.push(id);
        // Loses an increment if another task gets in between.
        const seen = guard.value;
        await wait(holds);
        guard.value = seen + 1;
        guard[Symbol.dispose]();
      }

      await Promise.all(tasks.map(perform));
      expect(served).toEqual(arrived.filter((id) => !aborted.has(id)));
      expect(mutex.tryLock().value).toBe(served.length);
      expect(Math.min(served.length, aborted.size)).toBeGreaterThan(50);
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 5, endOnFailure: true });
});
