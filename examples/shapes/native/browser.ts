import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import type { Parts } from "../parts.ts";

export async function launch(parts: Parts, command: string, args: string[], signal: AbortSignal) {
  await using stack = new AsyncDisposableStack();
  const profile = await mkdtemp(`${tmpdir()}/profile-`);
  stack.defer(() => rm(profile, { recursive: true, force: true }));
  const child = spawn(command, [...args, profile]);
  await once(child, "spawn");
  stack.defer(async () => {
    if (!child.kill("SIGTERM")) return;
    const timer = setTimeout(() => child.kill("SIGKILL"), 500);
    await once(child, "exit").finally(() => clearTimeout(timer));
  });
  const tools = stack.adopt(await parts.connectDevTools(profile, signal), (each) => each.close());
  signal.throwIfAborted();
  const owned = stack.move();
  return { child, tools, [Symbol.asyncDispose]: () => owned.disposeAsync() };
}
