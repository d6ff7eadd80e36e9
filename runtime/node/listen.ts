import { once } from "node:events";
import type { ListenOptions, Server, Socket } from "node:net";
import { refuse } from "../core/checks.js";
import { describe } from "../core/errors.js";
import type { AsyncPinInit } from "../types/initializer.js";
import { resource } from "./resource.js";

/** Nothing tells when an HTTP connection becomes idle, so we keep looking. */
const SWEEP_MS = 10;

interface Session {
  close(): void;
  once(event: "close", listener: () => void): unknown;
}

/** The sockets and HTTP/2 sessions of a server. Node's own list leaves out upgraded sockets. */
function track<T extends Session | Socket>(server: Server, event: string): [Set<T>, () => void] {
  const open = new Set<T>();
  const add = (each: T): void => {
    open.add(each);
    (each as Session).once("close", () => open.delete(each));
  };
  server.prependListener(event, add);
  return [open, () => void server.off(event, add)];
}

type MaybeHttp = Server & { closeIdleConnections?(): void };

function closeIdle(server: MaybeHttp, sockets: readonly Socket[]): void {
  if (!server.closeIdleConnections) return;
  // To Node, a connection is idle once its response has ended, though that may not be sent yet.
  if (sockets.every((socket) => socket.writableLength === 0)) server.closeIdleConnections();
  // And one that has not sent its first request is not. Browsers open those.
  for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
}

/** `server.close`, but for its own call of `closeIdleConnections`. */
function stopListening(server: MaybeHttp): Promise<unknown> {
  const own = Object.getOwnPropertyDescriptor(server, "closeIdleConnections");
  server.closeIdleConnections = () => {};
  // Its only error says that the server was closed before.
  const closed = new Promise((resolve) => server.close(resolve));
  if (own) Object.defineProperty(server, "closeIdleConnections", own);
  else delete server.closeIdleConnections;
  return closed;
}

/**
 * Makes a server listen, or fails with Node's own error. Closing takes no new connection, and waits
 * for the requests in progress and for other open sockets. On force, every socket is destroyed.
 *
 * @example
 * const server = await own(listen(createServer(handler), { port: 8080 }));
 */
export function listen<S extends Server>(
  server: S,
  options: ListenOptions,
): AsyncPinInit<S & AsyncDisposable> {
  if (typeof server?.listen !== "function" || typeof server.close !== "function") {
    refuse(`listen() takes a server, as from createServer(), got ${describe(server)}.`, server);
  }
  return resource(async () => {
    const [sockets, untrackSockets] = track<Socket>(server, "connection");
    const [secured, untrackSecured] = track<Socket>(server, "secureConnection");
    const [sessions, untrackSessions] = track<Session>(server, "session");
    const untrack = (): void => (untrackSockets(), untrackSecured(), untrackSessions());
    try {
      // Node never emits "listening" once the options' own signal has aborted.
      await once(server.listen(options), "listening", { signal: options?.signal });
    } catch (error) {
      untrack();
      throw error;
    }

    function sweep(): void {
      for (const session of sessions) session.close();
      closeIdle(server, [...sockets, ...secured]);
    }

    async function close(): Promise<void> {
      const timer = setInterval(sweep, SWEEP_MS);
      try {
        await stopListening(server);
      } finally {
        clearInterval(timer);
        untrack();
      }
    }

    return { value: server, close, force: () => sockets.forEach((socket) => socket.destroy()) };
  });
}
