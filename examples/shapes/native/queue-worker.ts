import type { Parts } from "../parts.ts";

export async function work(parts: Parts, checkStalled: () => void) {
  await using stack = new AsyncDisposableStack();
  const connect = async (name: string) =>
    stack.adopt(await parts.connectRedis(name), (each) => {
      const timer = setTimeout(() => each.disconnect(), 500);
      return each.quit().finally(() => clearTimeout(timer));
    });
  const starts = [connect("main"), connect("blocking")] as const;
  const [main, blocking] = await Promise.all(starts).finally(() => Promise.allSettled(starts));
  stack.use(setInterval(checkStalled, 30_000));
  const owned = stack.move();
  return { main, blocking, [Symbol.asyncDispose]: () => owned.disposeAsync() };
}
