import { once } from "node:events";
import { createServer } from "node:http";
import type { Module } from "../parts.ts";

export async function bootstrap(modules: Module[], port: number) {
  await using stack = new AsyncDisposableStack();
  for (const module of modules) stack.adopt(await module.init(), () => module.destroy());
  const http = createServer().listen(port, "127.0.0.1");
  await once(http, "listening");
  stack.use(http);
  const owned = stack.move();
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= owned.disposeAsync());
  return { http, close, [Symbol.asyncDispose]: close };
}
