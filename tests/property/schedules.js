// Random trees of everything that owns, run under every schedule: an abort, a disposal, a
// replacement or a deletion at each tick. What must hold is the same for all of them.
import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import fc from "fast-check";
import { Arc, Box, OwnedMap, Owner, StackInit, err, ok } from "pin-init";
import { wait } from "../../fixtures/support.ts";
import { reachable, simulate, sleep } from "../lifetimes/clock.js";

const GRACE = 10;
const rarely = (usual, weight, ...others) =>
  fc.oneof({ weight, arbitrary: fc.constant(usual) }, ...others.map(fc.constant));
/** A number of microtasks, or a time below or far above the grace. */
const delay = fc.oneof({ weight: 6, arbitrary: fc.nat(4) }, fc.constantFrom("short", "long"));
const node = (kind, parts) => fc.record({ kind: fc.constant(kind), ...parts });
const action = fc.record({ delay, fails: rarely(false, 9, "throw", "err") });
const cleanup = fc.record({
  delay,
  fails: rarely(false, 5, "throw"),
  reenters: rarely(false, 9, true),
});

function level(depth) {
  const resource = node("resource", {
    open: action,
    close: cleanup,
    style: fc.constantFrom("method", "close", "force"),
  });
  if (depth === 0) return resource;
  const inner = level(depth - 1);
  const some = fc.array(inner, { maxLength: 3 });
  return fc.oneof(
    resource,
    node("sequence", { a: inner, b: inner, step: action, cleanup }),
    node("parallel", { a: inner, b: inner, step: action, cleanup }),
    node("record", {
      parts: some,
      together: fc.boolean(),
      step: action,
      cleanup,
      releases: fc.boolean(),
    }),
    node("array", { parts: some }),
    node("chain", { a: inner, step: action }),
    node("shared", { a: inner }),
  );
}

const programs = fc.record({ tree: level(2), grace: fc.constantFrom(undefined, GRACE) });

function createWorld() {
  const pause = (ticks) =>
    typeof ticks === "number" ? wait(ticks) : sleep(ticks === "short" ? 3 : 100);
  const world = {
    events: [],
    open: new Set(),
    closeErrors: [],
    reenter: () => {},

    async act({ delay, fails }, value) {
      await pause(delay);
      if (!fails) return ok(value?.());
      const error = `failure ${world.events.push("fail")}`;
      if (fails === "throw") throw error;
      return err(error);
    },

    /** Opens something, and gives what closes it. */
    acquire({ delay, fails, reenters }) {
      const id = world.events.push("open");
      world.open.add(id);
      return async () => {
        assert.ok(world.open.delete(id), "closed twice");
        world.events.push(`close ${id}`);
        if (reenters) await world.reenter();
        await pause(delay);
        if (fails) throw world.closeErrors[world.closeErrors.push(`close ${id} failed`) - 1];
      };
    },
  };
  return world;
}

const dispose = (value) => value[Symbol.asyncDispose]();

/** Each starts `recipe`, and says how it can be disturbed and how it ends. */
const homes = {
  box(recipe, { grace }) {
    const controller = new AbortController();
    const { signal } = controller;
    const started = Box.asyncPinInit(recipe, { signal, grace });
    const end = async () => assert.deepEqual(getEventListeners(signal, "abort"), []);
    return { started, disturb: async () => controller.abort("aborted"), end, givesOwnership: true };
  },
  result(recipe, options) {
    const started = Arc.tryAsyncPinInit(recipe, options).then(
      (result) => (result.unwrap(), result),
    );
    const disturb = () => started.then(dispose, () => {});
    return { started, disturb, end: disturb };
  },
  slot(recipe, options) {
    const slot = new StackInit();
    return {
      started: slot.asyncPinInit(recipe, options),
      disturb: () => dispose(slot),
      end: () => dispose(slot),
    };
  },
  "slot again"(recipe, options) {
    const slot = new StackInit();
    return {
      started: slot.asyncPinInit(recipe, options),
      disturb: () => slot.asyncPinInit(recipe, options),
      end: () => dispose(slot),
    };
  },
  owner(recipe, options) {
    const owner = new Owner(options);
    return {
      started: owner.own(Promise.resolve(recipe)),
      disturb: () => dispose(owner),
      end: () => dispose(owner),
      isOpenOnArrival: true,
    };
  },
  ...Object.fromEntries(
    Object.entries({
      "map disposal": dispose,
      "map deletion": (map) => map.delete("key"),
      "map replacement": (map, recipe) => map.replace("key", () => recipe),
    }).map(([name, disturb]) => [
      name,
      (recipe, options) => {
        const map = new OwnedMap(options);
        return {
          started: map.open("key", () => recipe),
          disturb: () => disturb(map, recipe),
          end: () => dispose(map),
          isOpenOnArrival: true,
        };
      },
    ]),
  ),
};

/** Runs one schedule. `at` is a number of ticks, a time, or nothing for no disturbance. */
async function runSchedule(build, { tree, grace }, start, at) {
  const world = createWorld();
  const reported = [];
  const note = (error) => void reported.push(error);
  world.note = note;
  let ticks = 0;

  await simulate(async () => {
    const home = start(build(world, tree, grace), { grace });
    let value;
    let arrived = false;
    const disturbed =
      at !== undefined &&
      (at.ms ? sleep(at.ms) : wait(at.ticks)).then(() => home.disturb()).catch(note);
    const started = home.started.then((given) => {
      if (home.isOpenOnArrival) assert.ok(!given.closed?.(), "got a closed value");
      value = given;
      // Only a disposal that waits for a clean-up can be entered again by it.
      world.reenter = () => dispose(value);
    }, note);
    void started.finally(() => (arrived = true)).catch(() => {});
    // oxlint-disable-next-line no-unmodified-loop-condition
    for (; !arrived && ticks < 80; ticks++) await Promise.resolve();
    await started;
    await disturbed;
    if (value && home.givesOwnership) await dispose(value).catch(note);
    await home.end().catch(note);
    await sleep(10_000);
  });

  assert.deepEqual([...world.open], [], "leaked");
  const errors = reported.reduce((found, error) => reachable(error, found), new Set());
  for (const error of errors) if (error instanceof assert.AssertionError) throw error;
  assert.deepEqual(
    world.closeErrors.filter((error) => !errors.has(error)),
    [],
    "lost",
  );
  return { world, errors, ticks };
}

/**
 * Checks `runs` programs, and gives the number of schedules. `builders` are expansions of
 * `trees.js`, which have to come to the same.
 */
export async function checkSchedules(builders, { seed, runs }) {
  const counts = { schedules: 0, stuck: 0 };
  const property = fc.asyncProperty(
    programs,
    fc.constantFrom(...Object.keys(homes)),
    async (program, home) => {
      const { ticks } = await runSchedule(builders[0], program, homes[home]);
      const moments = [
        ...Array.from({ length: ticks + 4 }, (_, index) => ({ ticks: index })),
        ...[1, 5, 50, 150].map((ms) => ({ ms })),
      ];
      for (const at of [undefined, ...moments]) {
        const outcomes = [];
        for (const build of builders)
          outcomes.push(await runSchedule(build, program, homes[home], at));
        for (const { world } of outcomes) assert.deepEqual(world.events, outcomes[0].world.events);
        counts.schedules += outcomes.length;
        if ([...outcomes[0].errors].some((error) => error instanceof AggregateError))
          counts.stuck++;
      }
    },
  );
  await fc.assert(property, { seed, numRuns: runs, endOnFailure: Boolean(process.env.NO_SHRINK) });
  return counts;
}
