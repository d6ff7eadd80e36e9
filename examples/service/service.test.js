import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { emptyProject, node, read, root } from "../../tests/support/project.js";

const command = (port, log) =>
  ["--import", "pin-init/register", "examples/service/main.ts"].concat(
    "--port",
    port,
    "--log",
    log,
  );
const linesOf = (log) => read(log).trim().split("\n").join(", ");

test("rolls back when its port is taken, and shuts down in order on SIGTERM", async () => {
  const folder = emptyProject();
  const [firstLog, secondLog] = ["first.log", "second.log"].map((name) => path.join(folder, name));
  const stdio = ["ignore", "pipe", "inherit"];
  const first = spawn(process.execPath, command("0", firstLog), { cwd: root, stdio });
  onTestFinished(() => first.kill("SIGKILL"));
  await once(first.stdout, "readable");
  const [port] = /\d+/.exec(first.stdout.read());

  const response = await fetch(`http://127.0.0.1:${port}/hello`);
  expect(await response.text()).toBe(`${createHash("sha256").update("/hello").digest("hex")}\n`);

  const second = await node(command(port, secondLog));
  expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining("is taken") });
  expect(linesOf(secondLog)).toBe("log opened, worker started, worker stopped, log closed");

  first.kill("SIGTERM");
  expect(await once(first, "exit")).toEqual([0, null]);
  expect(linesOf(firstLog)).toBe(
    "log opened, worker started, listening, GET /hello, draining, worker stopped, log closed",
  );
});
