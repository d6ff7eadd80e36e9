import { once } from "node:events";
import { createWriteStream, type PathLike, type WriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { finished } from "node:stream/promises";
import type { AsyncPinInit } from "../types/initializer.js";
import { resource } from "./resource.js";

/**
 * Makes a new folder in the system's temporary one. Closing removes it with all that it holds.
 *
 * @example
 * const { path } = await own(tempDir());
 */
export function tempDir(): AsyncPinInit<{ readonly path: string } & AsyncDisposable> {
  return resource(async () => {
    const path = await mkdtemp(join(tmpdir(), "pin-init-"));
    return {
      value: { path },
      close: () => rm(path, { recursive: true, force: true, maxRetries: 3 }),
    };
  });
}

/**
 * Opens a file for writing, or fails with Node's own error. Closing waits until all that was
 * written is in the file, and fails if a write has. On force, what is still buffered is dropped.
 *
 * @example
 * const log = await own(writeStream("app.log", { flags: "a" }));
 */
export function writeStream(
  path: PathLike,
  options?: Parameters<typeof createWriteStream>[1],
): AsyncPinInit<WriteStream & AsyncDisposable> {
  return resource(async () => {
    const given = typeof options === "string" ? { encoding: options } : options;
    // A file that it opens is ours to close. One that it is given stays open if the options say so.
    const stream = createWriteStream(
      path,
      given?.fd === undefined ? { ...given, autoClose: true } : given,
    );
    if (stream.pending) await once(stream, "ready");
    // Closing reports it, so it need not end the process.
    stream.on("error", () => {});

    async function close(): Promise<void> {
      await finished(stream.end()).catch((error: NodeJS.ErrnoException) => {
        // Those only say that it was destroyed: by its user, its `signal` option or force.
        if (error.code !== "ERR_STREAM_PREMATURE_CLOSE" && error.code !== "ABORT_ERR") throw error;
      });
    }

    return { value: stream, close, force: () => stream.destroy() };
  });
}
