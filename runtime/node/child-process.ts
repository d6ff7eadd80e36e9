import { spawn, type ChildProcess, type ChildProcessWithoutNullStreams } from "node:child_process";
import type { SpawnOptions, SpawnOptionsWithoutStdio } from "node:child_process";
import { once } from "node:events";
import type { AsyncPinInit } from "../types/initializer.js";
import { disposeOn, resource } from "./resource.js";

/** How long its last output gets to arrive. A grandchild may keep the pipes open for ever. */
const DRAIN_MS = 100;

async function stop(child: ChildProcess, closed: Promise<void>): Promise<void> {
  if (child.exitCode === null && child.signalCode === null) {
    const exited = once(child, "exit");
    child.ref();
    child.kill("SIGTERM");
    await exited;
  }
  const timer = setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), DRAIN_MS);
  await closed;
  clearTimeout(timer);
}

/**
 * Spawns a process, or fails with Node's own error. Closing sends SIGTERM and waits for it to
 * exit. On force, it gets SIGKILL.
 *
 * @example
 * const encoder = await own(childProcess("ffmpeg", ["-i", "-", "out.webm"]));
 */
export function childProcess(
  command: string,
  args?: readonly string[],
  options?: SpawnOptionsWithoutStdio,
): AsyncPinInit<ChildProcessWithoutNullStreams & AsyncDisposable>;
export function childProcess(
  command: string,
  args: readonly string[] | undefined,
  options: SpawnOptions,
): AsyncPinInit<ChildProcess & AsyncDisposable>;
export function childProcess(
  command: string,
  args: readonly string[] = [],
  options: SpawnOptions = {},
): AsyncPinInit<ChildProcess & AsyncDisposable> {
  return resource(async () => {
    const child = spawn(command, args, options);
    const closed = new Promise<void>((resolve) => child.once("close", () => resolve()));
    await once(child, "spawn");
    disposeOn(child, "close");
    return { value: child, close: () => stop(child, closed), force: () => child.kill("SIGKILL") };
  });
}
