import { once } from "node:events";
import { createServer } from "node:http";
import type { Parts, Plugin } from "../parts.ts";

export async function start(parts: Parts, port: number, plugins: Plugin[]) {
  await using stack = new AsyncDisposableStack();
  const watcher = stack.adopt(parts.watch("src"), (each) => each.close());
  for (const plugin of plugins) {
    await plugin.buildStart();
    stack.defer(() => plugin.buildEnd());
  }
  const http = createServer().listen(port, "127.0.0.1");
  await once(http, "listening");
  stack.use(http);
  const ws = stack.adopt(parts.webSockets(http), (each) => each.close());
  const owned = stack.move();
  return { watcher, http, ws, [Symbol.asyncDispose]: () => owned.disposeAsync() };
}
