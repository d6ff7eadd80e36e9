import { EventEmitter } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { read } from "../../tests/support/project.js";

/** Parts that log what is done to them. The step with the number `failAt` throws. */
function createParts(failAt) {
  const events = [];
  let steps = 0;
  const now = (name, value) => {
    if (steps++ === failAt) throw new Error(`${name} failed`);
    events.push(name);
    return value;
  };
  const later = (name, value) => sleep(1).then(() => now(name, value));
  const ends = (name, method) => ({ [method]: async () => void events.push(`${method} ${name}`) });
  const endsNow = (name) => ({ dispose: () => events.push(`dispose ${name}`) });
  const hooks = (name, start, end) => ({ [start]: () => later(name), ...ends(name, end) });
  const parts = {
    watch: () => now("watcher", ends("watcher", "close")),
    webSockets: () => now("ws", ends("ws", "close")),
    connectDevTools: (profile) => later("tools", ends("tools", "close"), (parts.profile = profile)),
    createNetwork: () => later("network", ends("network", "remove")),
    startContainer: (name) =>
      later(name, { ...ends(name, "stop"), ready: async () => now("ready") }),
    createStatusItem: () => now("status", endsNow("status")),
    registerCommand: () => now("command", endsNow("command")),
    connectRedis(name) {
      // A blocking connection does not quit until it is disconnected.
      let disconnect;
      const quit = () => (
        events.push(`quit ${name}`),
        name === "blocking" && new Promise((end) => (disconnect = end))
      );
      return later(name, {
        quit: async () => quit(),
        disconnect: () => disconnect(events.push("disconnect")),
      });
    },
    editor: new EventEmitter(),
  };
  return { parts, events, hooks };
}

const shapes = {
  "dev-server": ({ start }, { parts, hooks }) =>
    start(
      parts,
      0,
      ["a", "b"].map((name) => hooks(name, "buildStart", "buildEnd")),
    ),
  browser: ({ launch }, { parts }) =>
    launch(parts, "sh", ["-c", "exec sleep 600"], new AbortController().signal),
  containers: ({ up }, { parts }) => up(parts, ["db", "cache", "queue"]),
  extension: ({ activate }, { parts }) => activate(parts, "id"),
  "queue-worker": ({ work }, { parts }) => work(parts, () => {}),
  application: ({ bootstrap }, { hooks }) =>
    bootstrap(
      ["a", "b"].map((name) => hooks(name, "init", "destroy")),
      0,
    ),
};

async function observe(way, name, failAt) {
  const world = createParts(failAt);
  const module = await import(`./${way}/${name}.ts`);
  let value, error;
  try {
    value = await shapes[name](module, world);
    await (value[Symbol.asyncDispose] ?? value[Symbol.dispose])();
  } catch (thrown) {
    error = thrown.message;
  }
  const { editor, profile } = world.parts;
  const isRunning = value?.child?.signalCode === null;
  const left = [
    editor.listenerCount("change"),
    profile && fs.existsSync(profile),
    value?.http?.listening,
    isRunning,
  ];
  expect(left.filter(Boolean)).toEqual([]);
  return { events: world.events, error };
}

// Node 20 has no native stacks.
describe.runIf("AsyncDisposableStack" in globalThis).each(Object.keys(shapes))("%s", (name) => {
  test("behaves the same both ways, whichever step fails", async () => {
    for (let failAt = 0, error = true; error; failAt++) {
      const native = await observe("native", name, failAt);
      expect(await observe("ours", name, failAt)).toEqual(native);
      ({ error } = native);
      expect(Boolean(error) || failAt > 0).toBe(true);
    }
  });
});

test("the README's line counts are right, and ours are fewer", () => {
  const count = (way, name) =>
    read(`examples/shapes/${way}/${name}.ts`)
      .split("\n")
      .filter((line) => /^\s*[^\s/]/.test(line)).length;
  const rows = Object.keys(shapes).map((name) => [
    name,
    count("native", name),
    count("ours", name),
  ]);
  const [native, ours] = [1, 2].map((column) => rows.reduce((sum, row) => sum + row[column], 0));
  const table = read("examples/shapes/README.md").replaceAll(/[ `]/g, "");
  for (const [name, ...counts] of [...rows, ["Total", native, ours]]) {
    expect(table).toMatch(new RegExp(`\\|${name}\\|[^|]*\\|${counts.join("\\|")}\\|`));
  }
  expect(ours).toBeLessThan(native);
});
