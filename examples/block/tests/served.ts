import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AsyncPinData, Box, asyncPinInit, from, type AsyncPinInit } from "pin-init";
import { vi } from "vitest";
import type { Disk } from "../mq/gen-disk.ts";
import { NbdServer } from "../nbd/server.ts";

/** A server on a socket in a temporary folder. */
export class Served extends AsyncPinData<{
  readonly folder: string;
  readonly path: string;
  readonly reports: string[];
  readonly server: NbdServer;
}> {
  static new(disk: Disk): AsyncPinInit<Served, Error> {
    return asyncPinInit(Served, (self) => ({
      folder: from(mkdtempSync(join(tmpdir(), "nbd-")), (made) =>
        rmSync(made, { recursive: true }),
      ),
      path: join(self.folder, "socket"),
      reports: [],
      server: from(NbdServer.new(disk, self.path, (error) => self.reports.push(String(error)))),
    }));
  }
}

export const serve = async (disk: Disk) => (await Box.tryAsyncPinInit(Served.new(disk))).unwrap();

export const until = (condition: () => boolean) =>
  vi.waitUntil(condition, { timeout: 120_000, interval: 2 });
