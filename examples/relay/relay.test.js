// Each relay is a process of its own: it ends by itself only if it has left no handle open.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { emptyProject, root } from "../../tests/support/project.js";

const host = "127.0.0.1";
const urlOf = (server) => `ws://${host}:${server.address().port}`;

async function startUpstream(prefix) {
  const server = new WebSocketServer({ host, port: 0 });
  server.on("connection", (socket) => socket.on("message", (text) => socket.send(prefix + text)));
  onTestFinished(() => server.close());
  await once(server, "listening");
  return server;
}

async function silentServer() {
  const server = net.createServer((socket) => socket.resume()).listen(0, host);
  onTestFinished(() => server.close());
  await once(server, "listening");
  return server;
}

function launch(settings) {
  const folder = emptyProject();
  const [file, log] = ["relay.json", "relay.log"].map((name) => path.join(folder, name));
  const configure = (more) =>
    fs.writeFileSync(file, JSON.stringify({ port: 0, log, filter: ["cat"], ...more }));
  if (settings) configure(settings);
  // A rejection would end the process whatever is open, so it only sets the exit code.
  const main = `import("./examples/relay/main.ts").catch((error) => { console.error(error); process.exitCode = 7; })`;
  const child = spawn(process.execPath, ["--import", "pin-init/register", "-e", main, "-", file], {
    cwd: root,
  });
  onTestFinished(() => child.kill("SIGKILL"));
  const errors = child.stderr.toArray();
  const ended = once(child, "close").then(async ([status]) => ({
    status,
    stderr: (await errors).join(""),
  }));
  const logged = (text) =>
    vi.waitFor(() => expect(fs.readFileSync(log, "utf8")).toContain(text), 30_000);
  return {
    child,
    ended,
    configure,
    logged,
    url: once(child.stdout, "data").then((text) => String(text).trim()),
  };
}

async function client(url) {
  const socket = new WebSocket(url);
  await once(socket, "open");
  return socket;
}

const ask = async (socket, text) => (socket.send(text), String((await once(socket, "message"))[0]));

test.each([
  ["the configuration", () => undefined, "ENOENT"],
  ["the log", (good) => ({ ...good, log: "/no/such/folder" }), "ENOENT"],
  ["the child process", (good) => ({ ...good, filter: ["no-such-command"] }), "ENOENT"],
  ["the upstream", (good) => ({ ...good, upstream: "no url" }), "Invalid URL"],
  ["the server", (good, server) => ({ ...good, port: server.address().port }), "EADDRINUSE"],
])("a failure at %s leaves nothing open", async (_, spoil, error) => {
  const server = await startUpstream("");
  const { ended } = launch(spoil({ upstream: urlOf(server) }, server));
  expect(await ended).toEqual({ status: 7, stderr: expect.stringContaining(error) });
});

test("SIGTERM during a connect that hangs leaves nothing open", async () => {
  const silent = await silentServer();
  const { child, ended } = launch({ upstream: urlOf(silent) });
  await once(silent, "connection");
  child.kill("SIGTERM");
  const { status, stderr } = await ended;
  expect([status, stderr.includes("got SIGTERM"), stderr.includes("stuck")]).toEqual([
    7,
    true,
    false,
  ]);
});

test("it relays, reconnects, reloads, and ends on SIGTERM with clients connected", async () => {
  const [first, second] = [await startUpstream("1:"), await startUpstream("2:")];
  const relay = launch({ upstream: urlOf(first) });
  const url = `${await relay.url}/ada`;
  const displaced = await client(url);
  const [ada] = await Promise.all([client(url), once(displaced, "close")]);
  expect(await ask(ada, "hello")).toBe("1:hello");

  for (const socket of first.clients) socket.terminate();
  const [again] = await once(first, "connection");
  again.send("back");
  expect(String((await once(ada, "message"))[0])).toBe("back");

  relay.configure({ upstream: "no url" });
  relay.child.kill("SIGHUP");
  await relay.logged("Invalid URL");
  expect(await ask(ada, "still")).toBe("1:still");

  relay.configure({ upstream: urlOf(second) });
  relay.child.kill("SIGHUP");
  await relay.logged("reloaded");
  expect(await ask(ada, "moved")).toBe("2:moved");

  relay.child.kill("SIGTERM");
  expect((await once(ada, "close"))[0]).toBe(1001);
  expect(await relay.ended).toEqual({ status: 0, stderr: "" });
});
