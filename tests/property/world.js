import { err, ok } from "pin-init";
import { chainOf, wait } from "../../fixtures/support.ts";

/** What a random program acts on. `onEvent` is told the number of events so far. */
export function createWorld(async, onEvent = () => {}) {
  const events = [];
  const key = async ? Symbol.asyncDispose : Symbol.dispose;
  const record = (event) => onEvent(events.push(event));
  const after = (ticks, action) => (async ? wait(ticks).then(action) : action());
  const then = (value, action) => (value instanceof Promise ? value.then(action) : action(value));

  function decide(event, outcome, value) {
    if (outcome !== "ok") world.firstFailure ??= events.length + 1;
    record(event);
    if (outcome === "throw") throw `${event} threw`;
    return outcome === "err" ? err(`${event} failed`) : ok(value);
  }

  function close(event, closing) {
    if (closing === "throw") world.cleanupErrors.push(`${event} threw`);
    decide(event, closing);
  }

  const world = {
    events,
    cleanupErrors: [],
    arm: (id) => record(`acquire ${id}`),
    disposable: (dispose) => ({ [key]: dispose }),
    stepNow: (id, outcome) => decide(`step ${id}`, outcome),
    step: (id, outcome, ticks) => after(ticks, () => world.stepNow(id, outcome)),
    cleanUp: (id, closing, ticks) => after(ticks, () => close(`release ${id}`, closing)),
    destruct: (id, closing, ticks) => after(ticks, () => close(`destruct ${id}`, closing)),

    open(id, outcome, closing, ticks) {
      const resource = world.disposable(() => world.cleanUp(id, closing, ticks));
      const event = `${outcome === "ok" ? "acquire" : "refuse"} ${id}`;
      return after(ticks, () => decide(event, outcome, resource));
    },

    /** For the reference, where an `err` is a throw like any other. */
    unwrap: (result) =>
      then(result, (settled) => {
        if (settled.ok) return settled.value;
        throw settled.error;
      }),

    /** Runs a generator to its `yield`. Disposing the result lets it leave its scope. */
    hold(body) {
      const generator = body();
      return then(generator.next(), () => world.disposable(() => generator.return()));
    },
  };
  return world;
}

/** Builds and disposes a value, and returns everything that could be seen of that. */
export async function observe(world, build, dispose) {
  let stage = "build";
  try {
    const value = await build();
    stage = "dispose";
    world.events.push("built");
    await dispose(value);
    return { events: world.events };
  } catch (error) {
    return { events: world.events, stage, error: chainOf(error) };
  }
}
