import assert from "node:assert/strict";
import { Arc, AsyncPinData, Box, OwnedMap, OwnedSlot, Owner, StackInit, assemble } from "pin-init";
import { asyncPinInit, asyncPinInitArrayFromFn, defer, from, fromValue, ok } from "pin-init";
import { PinData, parallel, pinInit, pinInitScope, pinnedDrop, run } from "pin-init";
import { happened, note, raise, rejection } from "../../fixtures/support.ts";
import { never, reachable, simulated, sleep } from "./clock.js";

class Part extends AsyncPinData {}
class SyncPart extends PinData {}

const grace = 100;
const closing = (name, ms = 0, error) => ({
  async [Symbol.asyncDispose]() {
    await (ms === Infinity ? never() : sleep(ms));
    note(`close ${name}`);
    if (error) throw error;
  },
});
const stuck = () => closing("never", Infinity);
const dispose = (value) => value[Symbol.asyncDispose]();
const stuckIn = (error) => [...reachable(error)].filter((each) => each instanceof AggregateError);
const pathsIn = (error) => stuckIn(error).map(({ message }) => message.split(" is stuck")[0]);

function abortAfter(ms) {
  const controller = new AbortController();
  setTimeout(() => controller.abort("timeout"), ms);
  return controller.signal;
}

export default simulated({
  async "with no grace, and until stopping begins, a wait has no limit"(now) {
    const slow = asyncPinInit(Part, { a: from(sleep(5000, closing("a", 5000))) });
    await dispose(await Box.asyncPinInit(slow));
    assert.equal(now(), 10_000);
    await Box.asyncPinInit(slow, { grace });
    await assemble(async ({ own }) => ({ a: await own(sleep(5000, null)), b: await own(slow) }), {
      grace,
    });
    for (const huge of [Infinity, 2 ** 31])
      await dispose(await Box.asyncPinInit(slow, { grace: huge }));
  },

  async "a stuck clean-up is named, and the others still run"(now) {
    const recipe = asyncPinInit(Part, {
      a: from(closing("a")),
      b: from(stuck()),
      c: from(closing("c")),
    });
    const error = await rejection(dispose(await Box.asyncPinInit(recipe, { grace })));
    assert.equal(error.message, "b is stuck after a grace of 100 ms.");
    assert.equal(now(), 100);
    happened("close c", "close a");
  },

  async "every async home takes it"() {
    const recipe = asyncPinInit(Part, { a: from(stuck()) });
    const slot = new StackInit();
    for (const home of [Box, Arc, slot]) {
      for (const method of ["asyncPinInit", "tryAsyncPinInit"]) {
        const value = await home[method](recipe, { grace });
        assert.deepEqual(pathsIn(await rejection(dispose(home === slot ? slot : value))), ["a"]);
      }
    }
    await slot.asyncPinInit(fromValue(stuck()), { grace });
    await rejection(slot.asyncPinInit(ok(1)), /A clean-up is stuck/);
  },

  async "the path leads through macros, arrays, handles, records and maps"() {
    const socket = asyncPinInit(Part, { socket: from(stuck()) });
    const pool = asyncPinInitArrayFromFn(2, (index) => (index ? socket : ok(null)));
    const map = new OwnedMap();
    await map.open("ada", () => asyncPinInit(Part, { pool: from(pool) }));
    const shared = await Arc.asyncPinInit(
      fromValue(await assemble(({ own }) => ({ users: own(map) }))),
    );
    const app = await assemble(({ own }) => ({ db: own(shared) }), { grace });
    assert.deepEqual(pathsIn(await rejection(dispose(app))), ["db.users.ada.pool.1.socket"]);
  },

  async "steps, destructors and what has no key have names too"() {
    class Stubborn extends AsyncPinData {
      [pinnedDrop]() {
        return never();
      }
    }
    const value = await Box.asyncPinInit(asyncPinInit(Stubborn, { ...defer(never) }), { grace });
    assert.deepEqual(pathsIn(await rejection(dispose(value))), ["defer()", "[pinnedDrop]"]);
    const stepping = asyncPinInit(Part, { inner: from(asyncPinInit(Part, { ...run(never) })) });
    const error = await rejection(Box.asyncPinInit(stepping, { grace, signal: abortAfter(1) }));
    assert.deepEqual(pathsIn(error), ["inner.run()"]);
    const owner = new Owner({ grace });
    owner.own(null);
    owner.defer(never);
    assert.deepEqual(pathsIn(await rejection(dispose(owner))), ["own() or defer() call 2"]);
  },

  async "it limits each wait, not their sum, at any depth"(now) {
    const inner = (last) =>
      asyncPinInit(Part, async () => ({
        a: from(closing("a", 80)),
        b: from(closing("b", 80)),
        c: from(closing("c", 80)),
        d: await last(),
      }));
    await dispose(
      await Box.asyncPinInit(asyncPinInit(Part, { x: from(inner(() => 1)) }), { grace }),
    );
    assert.equal(now(), 240);
    const failing = inner(() => raise("boom"));
    const nested = asyncPinInit(Part, { ...parallel({ x: from(pinInitScope(() => failing)) }) });
    assert.equal(await rejection(Box.asyncPinInit(nested, { grace })), "boom");
    const aborted = assemble(async ({ own }) => ({ x: await own(inner(() => sleep(50))) }), {
      grace,
      signal: abortAfter(1),
    });
    assert.equal(await rejection(aborted), "timeout");
  },

  async "the shorter of two graces holds, and the outer clock starts again after the inner"(now) {
    const inner = await Box.asyncPinInit(asyncPinInit(Part, { a: from(stuck()) }), { grace: 900 });
    const owner = new Owner({ grace });
    owner.defer(
      async () => (await dispose(inner).catch(() => note(`gave up at ${now()}`)), never()),
    );
    await rejection(dispose(owner), /call 1 is stuck/);
    assert.equal(now(), 200);
    happened("gave up at 100");
  },

  async "force gets one more grace, and a forced close that ends is no error"(now) {
    for (const hold of [
      (close, force) =>
        Box.asyncPinInit(asyncPinInit(Part, { a: from(sleep(0, "a"), close, force) }), { grace }),
      (close, force) => assemble(({ own }) => ({ a: own("a", close, force) }), { grace }),
      async (close, force) => {
        const slot = new OwnedSlot({ close, force, grace });
        await slot.open(() => "a");
        return slot;
      },
    ]) {
      const start = now();
      const force = (...values) => note(`force ${values} at ${now() - start}`);
      await dispose(await hold((...values) => sleep(199, note(`close ${values.length}`)), force));
      happened("close 1", "force a at 100");
      await dispose(await hold(() => sleep(99), force));
      happened();
      const before = now();
      await rejection(dispose(await hold(never, () => {})), /is stuck/);
      assert.equal(now() - before, 200);
      const both = await hold(
        () => sleep(150).then(() => raise("close")),
        () => raise("force"),
      );
      const error = await rejection(dispose(both));
      assert.deepEqual([error.suppressed, error.error], ["force", "close"]);
    }
  },

  async "what can be forced is forced on time, whatever it holds"(now) {
    const inner = await assemble(({ own }) => ({ a: own(closing("a", 150)) }));
    const owner = new Owner({ grace });
    owner.own(inner, undefined, () => note(`force at ${now()}`));
    await dispose(owner);
    happened("force at 100", "close a");
  },

  async "a timeout does not wait out a slow connect, which is still closed"(now) {
    const connect = () => sleep(60_000, closing("late", 0, "cannot close"));
    const first = () => closing("first");
    for (const [path, start] of [
      [
        "db",
        (options) =>
          Box.asyncPinInit(asyncPinInit(Part, { a: from(first()), db: from(connect()) }), options),
      ],
      [
        "db",
        (options) =>
          Box.asyncPinInit(
            asyncPinInit(Part, { ...parallel({ db: from(connect()), a: from(first()) }) }),
            options,
          ),
      ],
      [
        "own() or defer() call 2",
        (options) =>
          assemble(async ({ own }) => ({ a: own(first()), db: await own(connect()) }), options),
      ],
      ["assemble()", (options) => assemble(({ own }) => (own(first()), connect()), options)],
    ]) {
      const before = now();
      const error = await rejection(
        start({ grace, signal: abortAfter(50) }),
        /^SuppressedError: timeout/,
      );
      assert.deepEqual([now() - before, pathsIn(error)], [150, [path]]);
      happened("close first");
      await sleep(70_000);
      happened("close late");
      assert.ok(reachable(error).has("cannot close"));
    }
  },

  async "a late field and its defer are dropped in order, after the rollback"() {
    const recipe = asyncPinInit(Part, {
      a: from(closing("a", 90)),
      b: from(sleep(120, closing("b"))),
      ...defer(() => note("deferred")),
      c: note("never"),
    });
    await rejection(Box.asyncPinInit(recipe, { grace, signal: abortAfter(0) }));
    await sleep(1000);
    happened("close a", "deferred", "close b");
  },

  async "a stuck chain step is given up, and its value is dropped when it ends"() {
    const part = asyncPinInit(Part, { a: from(closing("a")) });
    const sync = () => pinInit(SyncPart, { a: from("a", () => note("close a")) });
    for (const recipe of [part, pinInitScope(() => part), sync(), ok(closing("a"))]) {
      const chained = recipe.chain(() => sleep(500));
      await rejection(Box.asyncPinInit(chained, { grace, signal: abortAfter(1) }), /is stuck/);
      happened();
      await sleep(1000);
      happened("close a");
    }
  },

  async "the error of a clean-up that was given up stays reachable"() {
    const owner = new Owner({ grace });
    owner.own(closing("slow", 500, "too late"));
    const error = await rejection(dispose(owner));
    await sleep(1000);
    assert.deepEqual(error.errors, ["too late"]);
  },

  async "release and delete have it too, and a disposal waits for a forced release"() {
    const owner = new Owner({ grace });
    const value = owner.own(
      {},
      () => sleep(150),
      () => note("force"),
    );
    await Promise.all([owner.release(value), dispose(owner)]);
    happened("force");
    const map = new OwnedMap({ grace });
    const opening = rejection(map.open("slow", never));
    await rejection(map.delete("slow"), /slow is stuck/);
    await opening;
  },

  async "a bad grace or force is refused"() {
    for (const bad of [-1, NaN, "soon"]) {
      await rejection(Box.asyncPinInit(asyncPinInit(Part, {}), { grace: bad }), /grace must be/);
      await rejection(
        assemble(() => ({}), { grace: bad }),
        /grace must be/,
      );
      await rejection(Box.asyncPinInit(pinInit(SyncPart, {}), { grace: bad }), /grace must be/);
      assert.throws(() => new OwnedMap({ grace: bad }), /grace must be/);
    }
    const recipe = asyncPinInit(Part, { a: from("a", note, 5) });
    assert.equal(
      (await rejection(Box.asyncPinInit(recipe), /force of from\(\) must be/)).cause,
      "a",
    );
    happened("a");
  },

  async "a result that is owned keeps its force"() {
    let finish;
    const result = { [Symbol.asyncDispose]: () => new Promise((resolve) => (finish = resolve)) };
    const force = () => (note("force"), finish());
    await dispose(await assemble(({ own }) => own(result, undefined, force), { grace }));
    happened("force");
  },

  async "a stuck release has its property's name, and an acquisition has none"() {
    const app = await assemble(
      (owner) => ({ owner: owner.borrow(owner), unset: undefined, queue: owner.own(stuck()) }),
      { grace },
    );
    assert.deepEqual(pathsIn(await rejection(app.owner.release(app.queue))), ["queue"]);
    void app.owner.own(never());
    assert.deepEqual(pathsIn(await rejection(dispose(app))), ["own() or defer() call 2"]);
  },

  async "it ends the wait for what an inner owner's clean-up has begun to acquire"() {
    const outer = new Owner({ grace });
    outer.own(closing("outer"));
    const inner = outer.own(new Owner());
    inner.defer(() => void inner.own(never()));
    await rejection(dispose(outer), /is stuck/);
    happened("close outer");
  },
});
