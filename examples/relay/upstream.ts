import { setTimeout as sleep } from "node:timers/promises";
import { OwnedSlot, assemble } from "pin-init";
import { WebSocket } from "ws";
import { connection, type Connection } from "./socket.ts";

const RETRY_MS = 100;

/** A connection to `url` that is made again whenever it drops. Only the first has to succeed. */
export const upstream = (url: string, onMessage: (text: string) => void, signal: AbortSignal) =>
  assemble(
    async ({ own, signal: lifetime }) => {
      const slot = own(new OwnedSlot<Connection>({ signal: lifetime }));

      async function connect(): Promise<void> {
        const { ended } = await slot.open((start) =>
          connection(() => new WebSocket(url), onMessage, start),
        );
        ended.addEventListener("abort", () => void reconnect(), { signal: lifetime });
      }

      async function reconnect(): Promise<void> {
        try {
          await sleep(RETRY_MS, undefined, { signal: lifetime });
          await connect();
        } catch {
          if (!lifetime.aborted) void reconnect();
        }
      }

      await connect();
      return { send: (text: string) => slot.value?.socket.send(text) };
    },
    { signal },
  );

export type Upstream = Awaited<ReturnType<typeof upstream>>;
