import type { Parts } from "../parts.ts";

export async function up(parts: Parts, images: string[]) {
  await using stack = new AsyncDisposableStack();
  const network = stack.adopt(await parts.createNetwork(), (each) => each.remove());
  const starts = images.map(async (image) =>
    stack.adopt(await parts.startContainer(image), (each) => each.stop()),
  );
  // Without this, one that starts after another has failed is never stopped.
  const containers = await Promise.all(starts).finally(() => Promise.allSettled(starts));
  await Promise.all(containers.map((each) => each.ready()));
  const owned = stack.move();
  return { network, containers, [Symbol.asyncDispose]: () => owned.disposeAsync() };
}
