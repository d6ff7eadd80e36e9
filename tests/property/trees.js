// Builds the trees of schedules.js. The literals are fixed, so that no program needs compiling.
import { Arc, AsyncPinData, assemble, asyncPinInit, asyncPinInitArrayFromFn } from "pin-init";
import { defer, from, parallel, pinInitScope, run } from "pin-init";

class Single extends AsyncPinData {
  static new(world, { open, close, style }) {
    return asyncPinInit(Single, (self) => ({
      held:
        style === "method"
          ? from(world.act(open, () => ({ [Symbol.asyncDispose]: world.acquire(close) })))
          : from(
              world.act(open, () => world.acquire(close)).then((result) => result.unwrap()),
              (release) => ((self.isClosed = true), release()),
              style === "force" ? () => world.events.push("force") : undefined,
            ),
    }));
  }

  closed() {
    return this.isClosed;
  }
}

class Pair extends AsyncPinData {
  static inSequence(world, tree, grace) {
    return asyncPinInit(Pair, {
      a: from(build(world, tree.a, grace)),
      ...defer(world.acquire(tree.cleanup)),
      ...run(() => world.act(tree.step)),
      b: from(build(world, tree.b, grace)),
    });
  }

  static inParallel(world, tree, grace) {
    return asyncPinInit(Pair, async () => ({
      ...defer(world.acquire(tree.cleanup)),
      ...parallel({
        a: from(build(world, tree.a, grace)),
        step: (await world.act(tree.step)).unwrap(),
        b: from(build(world, tree.b, grace)),
      }),
    }));
  }
}

function record(world, tree, options) {
  return assemble(async ({ own, defer, release }) => {
    defer(world.acquire(tree.cleanup));
    const take = (part) => own(build(world, part, options.grace));
    const parts = tree.together ? await Promise.all(tree.parts.map(take)) : [];
    if (!tree.together) for (const part of tree.parts) parts.push(await take(part));
    (await world.act(tree.step)).unwrap();
    // Its error would be a later failure if the run has failed meanwhile, and those are not told.
    if (tree.releases) await release(parts[0]).catch(world.note);
    return { parts };
  }, options);
}

export function build(world, tree, grace) {
  switch (tree.kind) {
    case "resource":
      return Single.new(world, tree);
    case "sequence":
      return Pair.inSequence(world, tree, grace);
    case "parallel":
      return Pair.inParallel(world, tree, grace);
    case "record":
      return asyncPinInit(Single, (_, signal) => ({
        held: from(record(world, tree, { signal, grace })),
      }));
    case "array":
      return asyncPinInitArrayFromFn(tree.parts.length, (index) =>
        build(world, tree.parts[index], grace),
      );
    case "chain":
      return pinInitScope(() => build(world, tree.a, grace)).chain(() => world.act(tree.step));
    case "shared":
      return asyncPinInit(Single, (_, signal) => ({
        held: from(Arc.tryAsyncPinInit(build(world, tree.a, grace), { signal, grace })),
      }));
  }
}
