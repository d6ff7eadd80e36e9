import fc from "fast-check";
import { getEventListeners } from "node:events";
import { Box } from "pin-init";
import { expect, test } from "vitest";
import { wait } from "../../fixtures/support.ts";
import { evaluate, outputs } from "../support/outputs.js";
import { programs, withMacros, withUsing } from "./programs.js";
import { createWorld, observe } from "./world.js";

const seed = Number(process.env.SEED ?? 20_240_607);
const numRuns = Number(process.env.RUNS ?? 100);

function expansionsOf(tree, async) {
  const source = withMacros(tree, async);
  return [
    ["text", true],
    ["text", false],
    ["nodes", true],
  ].map(([output, optimize]) =>
    evaluate(outputs[output](source, "p.ts", { format: "cjs", optimize })),
  );
}

function runExpansion({ make }, async, world, options) {
  const run = async ? Box.tryAsyncPinInit : Box.tryPinInit;
  return observe(
    world,
    () => world.unwrap(run(make(world), options)),
    (value) => value[async ? Symbol.asyncDispose : Symbol.dispose](),
  );
}

test.each([
  ["using", false],
  ["await using", true],
])("events and errors equal those of the same program written with %s", async (_, async) => {
  const seen = new Set();
  const property = fc.asyncProperty(programs({ async }), async (tree) => {
    const reference = evaluate(outputs.text(withUsing(tree, async), "r.ts", { format: "cjs" }));
    const world = createWorld(async);
    const key = async ? Symbol.asyncDispose : Symbol.dispose;
    const expected = await observe(
      world,
      () => reference.make(world),
      (value) => value[key](),
    );
    seen.add(`${expected.stage} ${Array.isArray(expected.error)}`);
    for (const expansion of expansionsOf(tree, async)) {
      expect(await runExpansion(expansion, async, createWorld(async))).toEqual(expected);
    }
  });
  await fc.assert(property, { seed, numRuns });
  // Success, and one or several errors in each of the two stages.
  expect(seen.size).toBe(5);
});

test("with parallel fields and an abort at every point, each resource is dropped once", async () => {
  let aborts = 0;
  const property = fc.asyncProperty(programs({ async: true, parallel: true }), async (tree) => {
    for (const expansion of expansionsOf(tree, true).slice(0, 2)) {
      const { events: undisturbed } = await runExpansion(expansion, true, createWorld(true));
      for (let point = 1; point <= undisturbed.length + 1; point++) {
        const controller = new AbortController();
        const world = createWorld(true, (count) => count === point && controller.abort("aborted"));
        const { signal } = controller;
        const { events, stage, error } = await runExpansion(expansion, true, world, { signal });

        const idsOf = (verb) =>
          events.filter((event) => event.startsWith(verb)).map((event) => event.split(" ")[1]);
        expect(idsOf("release").toSorted()).toEqual(idsOf("acquire").toSorted());
        expect(new Set(events).size).toBe(events.length);
        expect(getEventListeners(signal, "abort")).toEqual([]);

        const before = events.slice(0, point);
        if (signal.aborted && !before.includes("built")) expect(stage).toBe("build");
        const causes = [error].flat(Infinity);
        if (signal.aborted && stage === "build" && !(world.firstFailure <= point)) {
          expect(causes.at(-1)).toBe("aborted");
          aborts++;
        }
        // Nothing is still running, and no clean-up's error went missing.
        const count = events.length;
        await wait(40);
        expect(events.length).toBe(count);
        expect(causes).toEqual(expect.arrayContaining(world.cleanupErrors));
      }
    }
  });
  await fc.assert(property, { seed, numRuns });
  expect(aborts).toBeGreaterThan(numRuns);
});
