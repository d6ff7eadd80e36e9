import type { Socket } from "node:net";

/** The connection ended while more bytes were due. */
export class Disconnected extends Error {}

/** A socket that is read in pieces of a known size. */
export class Wire {
  readonly #socket: Socket;
  readonly #chunks: AsyncIterator<Buffer>;
  #unread: Buffer = Buffer.alloc(0);

  constructor(socket: Socket) {
    this.#socket = socket;
    // A client that has stopped sending may still be waiting for replies.
    this.#chunks = socket.iterator({ destroyOnReturn: false });
    // A broken connection shows as `Disconnected` on the next read.
    socket.on("error", () => {});
  }

  async read(length: number): Promise<Buffer> {
    const bytes = Buffer.alloc(length);
    for (let filled = 0; filled < length;) {
      if (this.#unread.length === 0) {
        const next = await this.#chunks.next().catch(() => undefined);
        if (!next || next.done) throw new Disconnected("The other side closed the connection.");
        this.#unread = next.value;
      }
      const copied = this.#unread.copy(bytes, filled);
      this.#unread = this.#unread.subarray(copied);
      filled += copied;
    }
    return bytes;
  }

  /** Resolves once the system has taken the bytes, or the connection is gone. */
  write(...parts: Uint8Array[]): Promise<void> {
    return new Promise((resolve) => this.#socket.write(Buffer.concat(parts), () => resolve()));
  }
}
