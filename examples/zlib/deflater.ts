import { err, from, ok, pinnedDrop, tryPinInit } from "pin-init";
import { addressOf, array, ffiInit, sizeOf, struct, u8, uninit } from "pin-init/memory";
import { z_stream } from "./layouts.js";
import { Z_FINISH, Z_NO_FLUSH, Z_OK, Z_STREAM_ERROR } from "./zlib.js";
import { deflate, deflateEnd, deflateInit_, zlibVersion } from "./zlib.js";

/** zlib keeps a pointer back to its stream, so the stream must never move. */
export class DeflateStream extends z_stream {
  static new(level: number) {
    return ffiInit(this, (address) => {
      const status = deflateInit_(address, level, zlibVersion(), sizeOf(z_stream)) as number;
      return status === Z_OK ? ok() : err(new Error(`deflateInit failed with status ${status}`));
    });
  }

  protected [pinnedDrop]() {
    deflateEnd(addressOf(this));
  }
}

const CHUNK = 16_384;
const Chunk = array(u8, CHUNK);

/** A stream and both of its buffers, in one allocation. */
export class Deflater extends struct({ stream: DeflateStream, input: Chunk, output: Chunk }) {
  static new(level: number) {
    return tryPinInit(Deflater, {
      stream: from(DeflateStream.new(level)),
      input: from(uninit(Chunk)),
      output: from(uninit(Chunk)),
    });
  }

  /** Compresses `data` and ends the stream. */
  *compress(data: Uint8Array): Generator<Uint8Array> {
    for (let start = 0; start < data.length; start += CHUNK) {
      yield* this.#feed(data.subarray(start, start + CHUNK), Z_NO_FLUSH);
    }
    yield* this.#feed(new Uint8Array(), Z_FINISH);
  }

  *#feed(chunk: Uint8Array, flush: number): Generator<Uint8Array> {
    const { stream } = this;
    this.input.set(chunk);
    stream.next_in = addressOf(this, "input");
    stream.avail_in = chunk.length;
    do {
      stream.next_out = addressOf(this, "output");
      stream.avail_out = CHUNK;
      if (deflate(addressOf(stream), flush) === Z_STREAM_ERROR) throw new Error("deflate failed");
      yield this.output.slice(0, CHUNK - stream.avail_out);
    } while (stream.avail_out === 0);
  }
}
