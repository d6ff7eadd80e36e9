import { createServer } from "node:http";
import { assemble } from "pin-init";
import { listen } from "pin-init/node";
import type { Parts, Plugin } from "../parts.ts";

export const start = (parts: Parts, port: number, plugins: Plugin[]) =>
  assemble(async ({ own, defer }) => {
    const watcher = own(parts.watch("src"), (each) => each.close());
    for (const plugin of plugins) {
      await plugin.buildStart();
      defer(() => plugin.buildEnd());
    }
    const http = await own(listen(createServer(), { port, host: "127.0.0.1" }));
    return { watcher, http, ws: own(parts.webSockets(http), (each) => each.close()) };
  });
