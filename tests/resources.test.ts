// Real files, sockets, processes and threads.
import { spawn } from "node:child_process";
import { getEventListeners, once } from "node:events";
import { readdirSync } from "node:fs";
import { open } from "node:fs/promises";
import { connect, createServer } from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { Worker } from "node:worker_threads";
import { AsyncPinData, Box, PinData, asyncPinInit, from, parallel, pinInit, run } from "pin-init";
import { expect, test, vi } from "vitest";
import { emptyProject } from "./support/project.js";

class Parts extends AsyncPinData<Record<string, any>> {}

const close = (server) => new Promise((resolve) => server.close(resolve));

async function listening() {
  const server = createServer((socket) => socket.on("error", () => {}).resume());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

async function connected(...target) {
  const socket = connect(...target);
  await once(socket, "connect");
  return socket;
}

const destroy = (socket) => once(socket.destroy(), "close");
const idleChild = () => spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
const idleWorker = () => new Worker("setInterval(() => {}, 1000)", { eval: true });

function kill(child) {
  child.kill();
  return once(child, "close");
}

function census() {
  const handles = process.getActiveResourcesInfo().filter((kind) => kind !== "Timeout");
  return { descriptors: readdirSync("/dev/fd").length, handles: handles.toSorted() };
}

test("a model is loaded, then validation throws: a hundred retries leave nothing loaded", async () => {
  const file = path.join(emptyProject({ "model.bin": "weights" }), "model.bin");
  const loaded = [];
  const model = asyncPinInit(Parts, async (self) => ({
    weights: from(open(file)),
    ...run(async () => {
      loaded.push(self.weights);
      throw new Error(`bad ${await self.weights.readFile("utf8")}`);
    }),
  }));
  for (let retry = 0; retry < 100; retry++) {
    await expect(Box.asyncPinInit(model)).rejects.toThrow("bad weights");
  }
  expect(loaded.map((handle) => handle.fd)).toEqual(Array(100).fill(-1));
});

test("a child process is gone before the caller sees that connecting to it failed", async () => {
  const socketPath = path.join(emptyProject(), "never.sock");
  let pid;
  const client = asyncPinInit(Parts, async (self) => ({
    child: from(idleChild(), kill),
    ...run(() => process.kill((pid = self.child.pid), 0)),
    socket: from(connected(socketPath), destroy),
  }));
  await expect(Box.asyncPinInit(client)).rejects.toMatchObject({ code: "ENOENT" });
  expect(() => process.kill(pid, 0)).toThrow("ESRCH");
});

test("of three clients, one is refused while another is still starting", async () => {
  const server = await listening();
  const sockets = [];
  const dial = async () => {
    sockets.push(await connected(server.address().port, "127.0.0.1"));
    return sockets.at(-1);
  };
  const missing = path.join(emptyProject(), "never.sock");
  const clients = asyncPinInit(Parts, async (_, signal) => ({
    ...parallel({
      quick: from(dial(), destroy),
      refused: from(connected(missing), destroy),
      late: from(once(signal, "abort").then(dial), destroy),
    }),
  }));
  await expect(Box.asyncPinInit(clients)).rejects.toMatchObject({ code: "ENOENT" });
  expect(sockets.map((socket) => socket.closed)).toEqual([true, true]);
  await close(server);
});

test("1,000 failed starts leave no descriptor and no handle", async () => {
  const file = path.join(emptyProject(), "log");
  const { signal } = new AbortController();
  let busiest = 0;
  const start = (heavy) =>
    asyncPinInit(Parts, async (self, inner) => ({
      log: from(open(file, "a")),
      server: from(listening(), close),
      ...parallel({
        socket: from(connected(self.server.address().port, "127.0.0.1"), destroy),
        child: heavy ? from(idleChild(), kill) : null,
        worker: heavy ? from(idleWorker(), (worker) => worker.terminate()) : null,
      }),
      ...run(() => {
        busiest = Math.max(busiest, census().descriptors);
        throw new Error(`failed, aborted: ${inner.aborted}`);
      }),
    }));
  const fail = (heavy) =>
    expect(Box.asyncPinInit(start(heavy), { signal })).rejects.toThrow("failed");

  // Node opens a few descriptors of its own the first time, and keeps them.
  await fail(true);
  await sleep(100);
  const before = census();
  for (let attempt = 0; attempt < 1000; attempt++) await fail(attempt % 50 === 0);
  await vi.waitFor(() => expect(census()).toEqual(before), { timeout: 10_000 });
  expect(busiest).toBeGreaterThan(before.descriptors + 3);
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test("a successful run holds no listener on the caller's signal", async () => {
  const { signal } = new AbortController();
  const recipe = asyncPinInit(Parts, async (_, inner) => ({
    listeners: inner && getEventListeners(signal, "abort").length,
  }));
  expect((await Box.asyncPinInit(recipe, { signal })).listeners).toBe(1);
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test("console.log shows the fields and nothing else", () => {
  class Point extends PinData<{ x: number }> {}
  for (const recipe of [pinInit(Point, { x: 1 }), pinInit([Point][0], { x: 1 })]) {
    expect(inspect(Box.pinInit(recipe))).toBe("Point { x: 1 }");
  }
});
