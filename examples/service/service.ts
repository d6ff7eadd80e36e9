import { createServer } from "node:http";
import type { IncomingMessage, RequestListener, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { AsyncPinData, asyncPinInit, defer, err, from, ok, run } from "pin-init";
import type { AsyncPinInit, Result } from "pin-init";
import { Hasher } from "./hasher.ts";
import { Log } from "./log.ts";

export interface Settings {
  readonly port: number;
  readonly logPath: string;
}

function listen(server: Server, port: number): Promise<Result<Server, "port taken">> {
  return new Promise((resolve, reject) => {
    const onError = (error: NodeJS.ErrnoException): void =>
      error.code === "EADDRINUSE" ? resolve(err("port taken")) : reject(error);
    server.once("error", onError).listen(port, "127.0.0.1", () => {
      resolve(ok(server.off("error", onError)));
    });
  });
}

/** Answers each request with the SHA-256 of its path. */
export class Service extends AsyncPinData<{
  readonly log: Log;
  readonly hasher: Hasher;
  readonly listener: Server;
}> {
  // Shutdown is this list backwards: the listener drains while the worker and the log still work.
  static new({ port, logPath }: Settings): AsyncPinInit<Service, "port taken"> {
    return asyncPinInit(Service, (self) => ({
      log: from(Log.new(logPath)),
      hasher: from(Hasher.new(self.log)),
      listener: from(listen(createServer(self.#onRequest), port)),
      ...defer(() => self.log.write("draining")),
      ...run(() => self.log.write("listening")),
    }));
  }

  get port(): number {
    return (this.listener.address() as AddressInfo).port;
  }

  readonly #onRequest: RequestListener = (request, response) =>
    void this.#answer(request, response);

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const digest = await this.hasher.hash(request.url ?? "");
      await this.log.write(`${request.method} ${request.url}`);
      response.end(`${digest}\n`);
    } catch (error) {
      console.error(error);
      response.writeHead(500).end();
    }
  }
}
