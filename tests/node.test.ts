// pin-init/node on real servers, processes, threads and files.
import { EventEmitter, getEventListeners, once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import http2 from "node:http2";
import https from "node:https";
import net from "node:net";
import path from "node:path";
import tls from "node:tls";
import { AsyncPinData, Box, OwnedSlot, Owner, assemble, assembleSync } from "pin-init";
import { asyncPinInit, from } from "pin-init";
import { childProcess, listen, listener, tempDir, worker, writeStream } from "pin-init/node";
import { describe, expect, test } from "vitest";
import { emptyProject, linkedProject, node } from "./support/project.js";

const local = { port: 0, host: "127.0.0.1" };
const dispose = (value) => value[Symbol.asyncDispose]();
const connect = (server) => net.connect(server.address().port, local.host).on("error", () => {});
const script = (code, options) => childProcess(process.execPath, ["-e", code], options);

describe("listen", () => {
  test("fails with Node's own error, and leaves nothing on the server", async () => {
    await using first = await Box.asyncPinInit(listen(http.createServer(), local));
    const second = net.createServer();
    const start = (options) => assemble(async ({ own }) => [await own(listen(second, options))]);
    await expect(start({ ...local, port: first.address().port })).rejects.toMatchObject({
      code: "EADDRINUSE",
    });
    await expect(start({ port: -1 })).rejects.toMatchObject({ code: "ERR_SOCKET_BAD_PORT" });
    await expect(start({ ...local, signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: "AbortError",
    });
    expect([second.eventNames(), second.listening]).toEqual([[], false]);
    expect(() => listen(() => {}, local)).toThrow("takes a server");
  });

  test("answers a request in progress, and waits for no idle or silent connection", async () => {
    const server = await Box.asyncPinInit(
      listen(http.createServer({ keepAliveTimeout: 3_600_000 }), local),
    );
    const silent = connect(server);
    await once(server, "connection");
    const agent = new http.Agent({ keepAlive: true });
    const request = http.get({ ...local, port: server.address().port, agent });
    const [, response] = await once(server, "request");
    const closed = dispose(server);
    await once(silent, "close");
    response.end("whole");
    const [incoming] = await once(request, "response");
    expect(String(await incoming.toArray())).toBe("whole");
    await closed;
  });

  test.each(["before", "after"])(
    "sends all of a response that ends %s closing begins",
    async (when) => {
      const body = Buffer.alloc(30_000_000);
      const server = await Box.asyncPinInit(listen(http.createServer(), local));
      const request = http.get({ ...local, port: server.address().port, agent: false });
      const [, response] = await once(server, "request");
      if (when === "before") response.end(body);
      const closed = dispose(server);
      if (when === "after") response.end(body);
      const [reply] = await once(request, "response");
      // Longer than the look for idle connections takes.
      await new Promise((resolve) => setTimeout(resolve, 50));
      expect(Buffer.concat(await reply.toArray()).length).toBe(body.length);
      await closed;
    },
  );

  test("waits for no TLS connection that has sent no request", async () => {
    const psk = Buffer.alloc(32, 1);
    const secure = { ciphers: "PSK+HIGH", maxVersion: "TLSv1.2" };
    const server = await Box.asyncPinInit(
      listen(https.createServer({ ...secure, pskCallback: () => psk }), local),
    );
    const silent = tls.connect({
      ...local,
      ...secure,
      port: server.address().port,
      pskCallback: () => ({ psk, identity: "test" }),
      checkServerIdentity() {},
    });
    silent.on("error", () => {}).resume();
    await once(server, "secureConnection");
    await dispose(server);
    expect(server.listening).toBe(false);
  });

  test("on force destroys every socket, upgraded ones too", async () => {
    const owner = new Owner({ grace: 500 });
    const server = await owner.own(listen(http.createServer(), local));
    const [upgraded, waiting] = [connect(server), connect(server)];
    upgraded
      .resume()
      .write("GET / HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: raw\r\n\r\n");
    waiting.resume().write("GET / HTTP/1.1\r\nHost: a\r\n\r\n");
    await Promise.all([once(server, "upgrade"), once(server, "request")]);
    await Promise.all([dispose(owner), once(upgraded, "close"), once(waiting, "close")]);
    expect(server.listening).toBe(false);
  });

  test("waits for a plain socket, ends an HTTP/2 session, and may be closed by its user", async () => {
    const plain = await Box.asyncPinInit(listen(net.createServer(), local));
    const client = connect(plain);
    const [socket] = await once(plain, "connection");
    const closed = dispose(plain);
    socket.end("bye");
    expect(String(await client.toArray())).toBe("bye");
    await closed;

    const server = await Box.asyncPinInit(listen(http2.createServer(), local));
    const session = http2.connect(`http://${local.host}:${server.address().port}`);
    await once(server, "session");
    await Promise.all([dispose(server), once(session, "close")]);

    await using again = await Box.asyncPinInit(listen(plain, local));
    await once(again.close(), "close");
  });
});

describe("childProcess", () => {
  const STAY = "setInterval(() => {}, 1000); console.log('ready');";

  test("fails with Node's own error", async () => {
    await expect(Box.asyncPinInit(childProcess("no-such-command"))).rejects.toMatchObject({
      code: "ENOENT",
    });
  });

  test("gets SIGTERM and is waited for, under from too", async () => {
    class Job extends AsyncPinData {}
    const polite = `process.on("SIGTERM", () => setTimeout(() => (console.log("bye"), process.exit(3)), 50));`;
    const job = await Box.asyncPinInit(asyncPinInit(Job, { child: from(script(polite + STAY)) }));
    await once(job.child.stdout, "data");
    const output = job.child.stdout.toArray();
    await dispose(job);
    expect([job.child.exitCode, String(await output), job.child[Symbol.dispose]]).toEqual([
      3,
      "bye\n",
      undefined,
    ]);
  });

  test("takes its owner's signal, and emits no error for it", async () => {
    const forever = (signal) => script("setInterval(() => {}, 1000)", { signal });
    const { child, close } = await assemble(async (owner) => ({
      child: await owner.own(forever(owner.signal)),
      close: owner[Symbol.asyncDispose],
    }));
    await close();
    expect(child.signalCode).toBe("SIGTERM");
    await expect(Box.asyncPinInit(forever(AbortSignal.abort("stop")))).rejects.toBe("stop");
  });

  test("as the result of assemble, its exit closes nothing else", async () => {
    const closed = [];
    const child = await assemble(
      ({ own }) => (own("rest", (name) => closed.push(name)), own(script(""))),
    );
    await once(child, "close");
    await new Promise(setImmediate);
    expect(closed).toEqual([]);
    await dispose(child);
    expect(closed).toEqual(["rest"]);
  });

  test("gets SIGKILL on force", async () => {
    const owner = new Owner({ grace: 500 });
    const child = await owner.own(script(`process.on("SIGTERM", () => {}); ${STAY}`));
    await once(child.stdout, "data");
    await dispose(owner);
    expect(child.signalCode).toBe("SIGKILL");
  });

  test("leaves its slot when it exits, and is not held up by a grandchild", async () => {
    await using slot = new OwnedSlot();
    await once(await slot.open(() => script("", { stdio: "ignore" })), "close");
    expect(slot.value).toBe(undefined);
    const parent = await slot.open(() =>
      script(
        `const { pid } = child_process.spawn("sleep", ["600"], { stdio: "inherit" }); console.log(String(pid));`,
      ),
    );
    const pid = Number(await once(parent.stdout, "data"));
    await slot.clear();
    process.kill(pid);
  });
});

test("worker runs, is terminated and waited for, and leaves its slot when it exits", async () => {
  await using slot = new OwnedSlot();
  const start = (code) =>
    slot.open(() =>
      worker(`const { parentPort } = require("worker_threads"); ${code}`, { eval: true }),
    );
  const echo = await start("parentPort.on('message', (n) => parentPort.postMessage(n + 1));");
  echo.postMessage(1);
  expect(await once(echo, "message")).toEqual([2]);
  await slot.clear();
  expect(echo.threadId).toBe(-1);
  await once(
    await start("parentPort.once('message', () => {});").then(
      (thread) => (thread.postMessage(0), thread),
    ),
    "exit",
  );
  expect(slot.value).toBe(undefined);
  await expect(Box.asyncPinInit(worker("relative.js"))).rejects.toMatchObject({
    code: "ERR_WORKER_PATH",
  });
});

test("tempDir is new each time, and is removed with its contents", async () => {
  const recipe = tempDir();
  const [first, second] = await Promise.all([Box.asyncPinInit(recipe), Box.asyncPinInit(recipe)]);
  fs.mkdirSync(path.join(first.path, "a/b"), { recursive: true });
  await dispose(first);
  expect([fs.existsSync(first.path), fs.existsSync(second.path)]).toEqual([false, true]);
  await dispose(second);
});

describe("writeStream", () => {
  const file = () => path.join(emptyProject(), "log");

  test.each([undefined, { autoClose: false }, { highWaterMark: 1 }])(
    "keeps every line with %j",
    async (options) => {
      const name = file();
      const stream = await Box.asyncPinInit(writeStream(name, options));
      for (let line = 0; line < 100; line++) stream.write(`${line}\n`);
      await dispose(stream);
      expect([fs.readFileSync(name, "utf8").split("\n").length, stream.closed]).toEqual([
        101,
        true,
      ]);
    },
  );

  test("fails with Node's own error, when it opens or when a write has failed", async () => {
    await expect(Box.asyncPinInit(writeStream(path.join(file(), "a")))).rejects.toMatchObject({
      code: "ENOENT",
    });
    const name = file();
    fs.writeFileSync(name, "");
    const readOnly = await Box.asyncPinInit(writeStream(name, { flags: "r" }));
    readOnly.write("lost");
    await expect(dispose(readOnly)).rejects.toMatchObject({ code: "EBADF" });
  });

  test("needs no error listener, and takes a signal", async () => {
    const file = path.join(emptyProject({ "a.log": "" }), "a.log");
    const failing = await Box.asyncPinInit(writeStream(file, { flags: "r" }));
    await new Promise((resolve) => failing.on("close", resolve).write("a"));
    await expect(dispose(failing)).rejects.toMatchObject({ code: "EBADF" });
    const app = await assemble(async ({ own, signal }) => [
      await own(writeStream(file, { signal })),
    ]);
    await dispose(app);
    expect(app[0].destroyed).toBe(true);
  });

  test.each(["end", "destroy"])("may be ended by its user with %s", async (method) => {
    const stream = await Box.asyncPinInit(writeStream(file()));
    await once(stream[method](), "close");
    await expect(dispose(stream)).resolves.toBe(undefined);
  });
});

test("listener is added when it is run, and removed once, for each owner", () => {
  for (const [target, emit] of [
    [new EventEmitter(), (each) => each.emit("tick")],
    [new EventTarget(), (each) => each.dispatchEvent(new Event("tick"))],
  ]) {
    const heard = [];
    const recipe = listener(target, "tick", function () {
      heard.push(this === target);
    });
    const [first, second] = [assembleSync(({ own }) => [own(recipe)]), Box.pinInit(recipe)];
    second[Symbol.dispose]();
    second[Symbol.dispose]();
    emit(target);
    first[Symbol.dispose]();
    expect([heard, getEventListeners(target, "tick")]).toEqual([[true], []]);
  }
  expect(() => listener({}, "tick", () => {})).toThrow("takes an EventEmitter or an EventTarget");
});

test.each(["SIGINT", "SIGTERM"])(
  "shutdownSignal aborts on %s, and then stops listening",
  async (name) => {
    const project = linkedProject({
      "main.js": `import { shutdownSignal } from "pin-init/node";
      shutdownSignal()[Symbol.dispose]();
      const timer = setInterval(() => {}, 1000);
      shutdownSignal().onabort = ({ target }) => {
        console.log(target.reason.message, process.listenerCount("SIGINT") + process.listenerCount("SIGTERM"));
        clearInterval(timer);
      };
      process.kill(process.pid, "${name}");`,
    });
    expect(await node(["main.js"], project)).toMatchObject({
      status: 0,
      output: `The process got ${name}. 0\n`,
    });
  },
);
