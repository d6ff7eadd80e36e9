import { spawn, type ChildProcess, type ChildProcessWithoutNullStreams } from "node:child_process";
import type { SpawnOptions, SpawnOptionsWithoutStdio } from "node:child_process";
import { once } from "node:events";
import type { AsyncPinInit } from "../types/initializer.js";
import { resource } from "./resource.js";

/** How long its last output gets to arrive. A grandchild may keep the pipes open for ever. */
const DRAIN_MS = 100;

function destroyPipes(child: ChildProcess): void {
  for (const pipe of child.stdio) pipe?.destroy();
}

/** Node's own `signal` option also emits an error, which would end a process that does not listen. */
function killOnAbort(child: ChildProcess, { signal, killSignal }: SpawnOptions): void {
  const kill = (): void => void child.kill(killSignal);
  if (signal?.aborted) return kill();
  signal?.addEventListener("abort", kill);
  child.once("exit", () => signal?.removeEventListener("abort", kill));
}

async function stop(child: ChildProcess, closed: Promise<void>): Promise<void> {
  if (child.exitCode === null && child.signalCode === null) {
    const exited = once(child, "exit");
    child.ref();
    child.kill("SIGTERM");
    await exited;
  }
  const timer = setTimeout(() => destroyPipes(child), DRAIN_MS);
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
    options.signal?.throwIfAborted();
    const child = spawn(command, args, { ...options, signal: undefined });
    const closed = new Promise<void>((resolve) => child.once("close", () => resolve()));
    await once(child, "spawn");
    killOnAbort(child, options);
    const force = (): void => {
      child.kill("SIGKILL");
      destroyPipes(child);
    };
    return { value: child, close: () => stop(child, closed), force, endsOn: "close" };
  });
}
