import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ManualDriver } from "../../examples/block/tests/manual-driver.ts";
import { Client } from "../../examples/block/tests/nbd-client.ts";
import { serve, until } from "../../examples/block/tests/served.ts";
import { emptyProject, execute, root } from "../support/project.js";

const NPM_RUN = ["run", "--silent", "example:block", "--"];

const url = (socket, name = "") => `nbd+unix:///${name}?socket=${socket}`;
const qemuArguments = (target, commands) => [
  ...commands.flatMap((command) => ["-c", command]),
  "--format=raw",
  target,
];
const qemuIo = (target, ...commands) => execute("qemu-io", qemuArguments(target, commands));

async function expectSuccess(running) {
  const { status, output } = await running;
  expect(output).not.toMatch(/fail|error/i);
  expect(status).toBe(0);
}

/** Runs the example in a process group of its own, as a shell would. */
async function start(...args) {
  const socket = path.join(emptyProject(), "nbd");
  const npm = spawn("npm", [...NPM_RUN, "--socket", socket, ...args], {
    cwd: root,
    detached: true,
  });
  let output = "";
  let running = true;
  for (const stream of [npm.stdout, npm.stderr]) stream.on("data", (text) => (output += text));
  const closed = once(npm, "close").finally(() => (running = false));
  onTestFinished(() => void (running && process.kill(-npm.pid, "SIGKILL")));
  await until(() => output.includes("Serving") || !running);
  expect(output).toContain(url(socket));

  async function stop(signal = "SIGTERM", pid = npm.pid) {
    process.kill(pid, signal);
    const exit = await closed;
    // Sent to the group, the signal comes again from npm, and may catch Node as it exits.
    if (pid === npm.pid) expect(exit).toEqual([0, null]);
    expect(output).toMatch(/^Serving .*\nStopped.*\n$/);
    expect(fs.existsSync(socket)).toBe(false);
  }
  return { socket, group: -npm.pid, stop };
}

test("qemu-io writes patterns to a 64 MiB disk and reads them back", async () => {
  const { socket, stop } = await start();
  const disk = url(socket);
  const info = await execute("qemu-img", ["info", "--output=json", disk]);
  expect(JSON.parse(info.stdout)["virtual-size"]).toBe(64 * 2 ** 20);

  const writes = ["write -P 0xab 0 40M", "write -P 0xcd 63M 1M", "write -P 0x11 1001 77"];
  await expectSuccess(qemuIo(disk, ...writes, "discard 1M 1M", "flush"));
  const reads = [
    "0xab 0 1001",
    "0x11 1001 77",
    "0 1M 1M",
    "0xab 2M 38M",
    "0 40M 23M",
    "0xcd 63M 1M",
  ];
  await expectSuccess(qemuIo(disk, ...reads.map((read) => `read -P ${read}`)));

  expect((await qemuIo(disk, "read -P 0xac 0 512")).output).toMatch(/verification failed/);
  expect((await qemuIo(url(socket, "other"), "read 0 512")).output).toMatch(/no such export/);
  await stop();
});

test.each([
  ["inline", "SIGINT"],
  ["timer", "SIGTERM"],
])("more writes than tags, completing %s, then %s", async (completion, signal) => {
  const { socket, stop } = await start(
    `--completion=${completion}`,
    "--depth=2",
    "--block-size=4096",
  );
  const ranges = Array.from({ length: 24 }, (_, i) => `-P ${i + 1} ${i * 64}k 64k`);
  const writes = ranges.map((range) => `aio_write ${range}`);
  await expectSuccess(
    qemuIo(url(socket), ...writes, "aio_flush", ...ranges.map((r) => `read ${r}`)),
  );
  await stop(signal);
});

test("with --discard, a disk of the chosen size keeps nothing", async () => {
  const { socket, stop } = await start("--discard", "--size-mib=128");
  await expectSuccess(qemuIo(url(socket), "write -P 7 127M 1M", "read -P 0 127M 1M"));
  await stop();
});

test("a qemu-io that is killed mid-request leaks no tag", async () => {
  const driver = new ManualDriver();
  const disk = await driver.disk({ depth: 2 });
  const served = await serve(disk);
  onTestFinished(() => served[Symbol.asyncDispose]());
  const commands = ["aio_read 0 512", "aio_read 512 512", "aio_write 1024 512", "aio_flush"];
  const qemu = spawn("qemu-io", qemuArguments(url(served.path), commands));
  await until(() => disk.tagSet.value.tagsInUse === 2);
  qemu.kill("SIGKILL");
  await once(qemu, "close");

  await until(() => {
    if (driver.held.length > 0) driver.endOldest();
    return served.server.clients === 0;
  });
  expect([disk.tagSet.value.tagsInUse, served.reports]).toEqual([0, []]);
  await disk[Symbol.asyncDispose]();
});

test("with one tag, it outlives clients that leave mid-request, and stops on Ctrl-C", async () => {
  const oneSlowTag = ["--queues=1", "--depth=1", "--completion=timer", "--delay-ms=20"];
  const { socket, group, stop } = await start(...oneSlowTag);
  for (let round = 0; round < 4; round++) {
    const client = await Client.open(socket);
    await client.request("read", { length: 4096 });
    await client.request("write", { length: 4096 }, Buffer.alloc(1000, 0xff));
    await client.hangUp();
  }
  await expectSuccess(qemuIo(url(socket), "read -P 0 0 4k", "write -P 7 0 4k", "read -P 7 0 4k"));

  const busy = await Client.open(socket);
  onTestFinished(() => busy[Symbol.dispose]());
  await busy.request("flush");
  await stop("SIGINT", group);
});

test.each([
  [[], /--socket is required.\nUsage/],
  [["--socket", "PATH", "--depth", "many"], /queue depth must be a whole number/],
  [["--socket", "PATH", "--fast"], /Unknown option '--fast'/],
])("the arguments %j get a message and no stack trace", async (args, message) => {
  const socket = path.join(emptyProject(), "nbd");
  const filled = args.map((arg) => (arg === "PATH" ? socket : arg));
  const { status, stderr } = await execute("npm", [...NPM_RUN, ...filled]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, fs.existsSync(socket)]).toEqual([1, false]);
});
