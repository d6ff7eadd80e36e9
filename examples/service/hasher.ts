import { once } from "node:events";
import { MessageChannel, Worker } from "node:worker_threads";
import { AsyncPinData, asyncPinInit, defer, from, run, type AsyncPinInit } from "pin-init";
import type { Log } from "./log.ts";

const SCRIPT = new URL("hash-worker.js", import.meta.url);

/** Hashes text on a worker thread. */
export class Hasher extends AsyncPinData<{ readonly worker: Worker }> {
  static new(log: Log): AsyncPinInit<Hasher> {
    return asyncPinInit(Hasher, (self, signal) => ({
      ...defer(() => log.write("worker stopped")),
      // Owned before it is waited for, so that an abort in between still terminates it.
      worker: from(new Worker(SCRIPT, { execArgv: [] }), (worker) => worker.terminate()),
      ...run(() => once(self.worker, "online", { signal })),
      ...run(() => log.write("worker started")),
    }));
  }

  async hash(text: string): Promise<string> {
    const { port1, port2: reply } = new MessageChannel();
    this.worker.postMessage({ text, reply }, [reply]);
    const [digest] = (await once(port1, "message")) as [string];
    port1.close();
    return digest;
  }
}
