import { once } from "node:events";
import { createServer, type Server, type Socket } from "node:net";
import { resolve } from "node:path";
import { AsyncPinData, asyncPinInit, defer, err, from, ok, run } from "pin-init";
import type { AsyncPinInit, Result } from "pin-init";
import type { Bio, Status } from "../mq/bio.ts";
import type { Disk } from "../mq/gen-disk.ts";
import { handshake } from "./handshake.ts";
import { transmit } from "./transmission.ts";
import { Disconnected, Wire } from "./wire.ts";

/** What fits in `sockaddr_un` everywhere. Some versions of Node cut a longer path short. */
const MAX_PATH_BYTES = 103;

/** Serves one disk on a Unix socket. Disposal hangs up on the clients and removes the socket. */
export class NbdServer extends AsyncPinData<{
  readonly disk: Disk;
  /** Told why a client was turned away, and what a driver threw. */
  readonly report: (error: unknown) => void;
  readonly listener: Server;
}> {
  readonly #sessions = new Map<Socket, Promise<void>>();
  #accepted = 0;

  static new(
    disk: Disk,
    path: string,
    report: (error: unknown) => void,
  ): AsyncPinInit<NbdServer, Error> {
    return asyncPinInit(NbdServer, (self) => ({
      disk,
      report,
      listener: from(listen(resolve(path), (socket) => self.#accept(socket))),
      ...run(() => self.listener.on("error", report)),
      // Runs before the listener's disposal, which waits for every connection to close.
      ...defer(() => self.#hangUp()),
    }));
  }

  get clients(): number {
    return this.#sessions.size;
  }

  #accept(socket: Socket): void {
    // Each client stands in for a CPU, which spreads the clients over the hardware queues.
    const session = this.#serve(new Wire(socket), this.#accepted++).finally(() => {
      socket.destroy();
      this.#sessions.delete(socket);
    });
    this.#sessions.set(socket, session);
  }

  async #serve(wire: Wire, cpu: number): Promise<void> {
    try {
      if (await handshake(wire, this.disk)) await transmit(wire, (bio) => this.#submit(bio, cpu));
    } catch (error) {
      if (!(error instanceof Disconnected)) this.report(error);
    }
  }

  #submit(bio: Bio, cpu: number): Promise<Status> {
    return this.disk.submit(bio, cpu).catch((error) => {
      this.report(error);
      return "EIO";
    });
  }

  async #hangUp(): Promise<void> {
    this.listener.removeAllListeners("connection").on("connection", (late) => late.destroy());
    for (const socket of this.#sessions.keys()) socket.destroy();
    await Promise.all(this.#sessions.values());
  }
}

async function listen(
  path: string,
  accept: (socket: Socket) => void,
): Promise<Result<Server, Error>> {
  const refuse = (advice: string) => err(new Error(`Cannot listen on ${path}: ${advice}`));
  if (Buffer.byteLength(path) > MAX_PATH_BYTES) {
    return refuse(`it is over ${MAX_PATH_BYTES} bytes long. Choose a shorter path.`);
  }
  const listener = createServer({ allowHalfOpen: true }, accept).listen(path);
  return once(listener, "listening").then(
    () => ok(listener),
    ({ code }: NodeJS.ErrnoException) =>
      code === "EADDRINUSE"
        ? refuse("it exists. If no server is using it, remove it.")
        : refuse(`${code}. Choose a path in a folder that exists and that you can write to.`),
  );
}
