import { once } from "node:events";
import { Worker, type WorkerOptions } from "node:worker_threads";
import type { AsyncPinInit } from "../types/initializer.js";
import { resource } from "./resource.js";

/**
 * Starts a worker thread and waits until it is online. Closing terminates it and waits for that.
 * Its module loads after it is online, so a failure there comes as an `error` event.
 *
 * @example
 * const hasher = await own(worker(new URL("./hash.js", import.meta.url)));
 */
export function worker(
  url: string | URL,
  options?: WorkerOptions,
): AsyncPinInit<Worker & AsyncDisposable> {
  return resource(async () => {
    const thread = new Worker(url, options);
    const close = (): Promise<number> => {
      // Until it has ended, it may still fail, and nobody else may be listening any more.
      const failure = new Promise<never>((_, reject) => thread.on("error", reject));
      return Promise.race([failure, thread.terminate()]);
    };
    try {
      await once(thread, "online");
    } catch (error) {
      await thread.terminate();
      throw error;
    }
    return { value: thread, close, endsOn: "exit" };
  });
}
