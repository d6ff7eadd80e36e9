import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import { OwnedMap, OwnedSlot, assemble } from "pin-init";
import { childProcess, listen, listener, writeStream } from "pin-init/node";
import { WebSocketServer } from "ws";
import { connection, type Connection } from "./socket.ts";
import { upstream, type Upstream } from "./upstream.ts";

export interface Config {
  readonly port: number;
  readonly log: string;
  readonly upstream: string;
  /** A command through which each line from upstream passes on its way to the clients. */
  readonly filter: readonly [string, ...string[]];
}

const readConfig = async (path: string) => JSON.parse(await readFile(path, "utf8")) as Config;

/** Passes what clients say to an upstream server, and what that says to all clients. */
export const startRelay = (configPath: string, signal?: AbortSignal, grace = 5000) =>
  assemble(
    async ({ own, signal: lifetime }) => {
      const config = await readConfig(configPath);
      const log = await own(writeStream(config.log, { flags: "a" }));
      const note = (text: unknown) => log.write(`${String(text)}\n`);

      const [command, ...args] = config.filter;
      const filter = await own(childProcess(command, args, { stdio: ["pipe", "pipe", "inherit"] }));
      filter.stdin!.on("error", note);

      const source = own(new OwnedSlot<Upstream>({ signal: lifetime }));
      const toFilter = (text: string) => void filter.stdin!.write(`${text}\n`);
      const connect = (url: string) => source.replace((start) => upstream(url, toFilter, start));
      await connect(config.upstream);

      // The server waits for its sockets, so the sessions come after it, and close before it.
      const server = await own(listen(createServer(), { port: config.port, host: "127.0.0.1" }));
      const sessions = own(new OwnedMap<string, Connection>());
      const sockets = own(new WebSocketServer({ server }), (each) => each.close());
      sockets.on("connection", (socket, { url: id = "/" }) => {
        const accept = (start: AbortSignal) =>
          connection(
            () => socket,
            (text) => source.value?.send(text),
            start,
          );
        // A client that comes back under its id takes over from its old connection.
        sessions.replace(id, accept).catch((error: unknown) => (socket.terminate(), note(error)));
      });
      const lines = own(createInterface(filter.stdout!), (each) => each.close());
      lines.on("line", (line) => sessions.forEach(({ socket }) => socket.send(line)));

      /** Moves to the upstream that the file names now, or stays with the old one. */
      const reload = () => readConfig(configPath).then((next) => connect(next.upstream));
      own(listener(process, "SIGHUP", () => void reload().then(() => note("reloaded"), note)));
      return { server, sessions, reload };
    },
    { signal, grace },
  );
