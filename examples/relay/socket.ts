import { once } from "node:events";
import { assemble } from "pin-init";
import { WebSocket } from "ws";

/** Says goodbye, and waits for the peer's answer. */
export async function hangUp(socket: WebSocket): Promise<void> {
  if (socket.readyState === WebSocket.CLOSED) return;
  const closed = new Promise((resolve) => socket.once("close", resolve));
  socket.close(1001);
  await closed;
}

/** A connection that disposes itself when the peer leaves, and so leaves whatever owns it. */
export const connection = (
  open: () => WebSocket,
  onMessage: (text: string) => void,
  signal: AbortSignal,
) =>
  assemble(
    async (owner) => {
      // Owned before it is waited for, so that an abort in between closes it.
      const socket = owner.own(open(), hangUp, (each) => each.terminate());
      // An error is followed by "close".
      socket.on("error", () => {});
      socket.on("message", (data: Buffer) => onMessage(data.toString()));
      if (socket.readyState === WebSocket.CONNECTING) await once(socket, "open", owner);
      socket.once("close", () => void owner[Symbol.asyncDispose]());
      return { socket, ended: owner.signal };
    },
    { signal },
  );

export type Connection = Awaited<ReturnType<typeof connection>>;
