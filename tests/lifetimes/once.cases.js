import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { Arc, AsyncPinData, Box, OwnedSlot, Owner, PinData, StackInit, assemble } from "pin-init";
import { asyncPinData, asyncPinInit, asyncPinInitArrayFromFn, defer, err, from } from "pin-init";
import { fromValue, ok, parallel, pinData, pinInit, run } from "pin-init";
import { AsyncResource, Resource, happened, note } from "../../fixtures/support.ts";
import { raise, rejection, thrown, wait } from "../../fixtures/support.ts";
import { never, simulated, sleep } from "./clock.js";

class Part extends AsyncPinData {}
class SyncPart extends PinData {}

const dispose = (value) => value[Symbol.asyncDispose]();
const slow = (name, ms) =>
  asyncPinInit(Part, { held: from(sleep(ms).then(() => new AsyncResource(name))) });
const link = (name, onClose) =>
  pinInit(SyncPart, { held: from(new Resource(name)), ...defer(() => onClose?.()) });

/** Each way to hold what an initializer builds. */
const holders = [
  Box.asyncPinInit,
  Box.tryAsyncPinInit,
  Arc.asyncPinInit,
  Arc.tryAsyncPinInit,
  (recipe) => Box.asyncPinInit(asyncPinInit(Part, { ...parallel({ a: from(recipe) }) })),
  (recipe) => Box.asyncPinInit(asyncPinInitArrayFromFn(1, () => recipe)),
  (recipe) => assemble(async ({ own }) => [await own(recipe)]),
  async (recipe, slot = new StackInit()) => (await slot.asyncPinInit(recipe), slot),
  async (recipe, slot = new OwnedSlot()) => (await slot.open(() => recipe), slot),
  async (recipe, owner = new Owner()) => (await owner.own(recipe), owner),
];

export default simulated({
  async "a second disposal waits for the first, which alone gets the error"() {
    for (const hold of holders) {
      const holder = await hold(
        asyncPinInit(Part, { ...defer(() => sleep(9).then(() => raise(note("closed", "stuck")))) }),
      );
      const first = rejection(dispose(holder));
      await Promise.all([dispose(holder), dispose(holder)]);
      happened("closed");
      assert.equal(await first, "stuck");
      await dispose(holder);
    }
  },

  async "a clean-up may dispose whatever waits for it"() {
    for (const hold of holders) {
      const holder = await hold(
        asyncPinInit(Part, {
          ...defer(() => note("last")),
          ...defer(() => dispose(holder)),
          ...defer(() => sleep(1)),
        }),
      );
      await dispose(holder);
      happened("last");
    }
  },

  async "so may that of a child which was disposing itself first"() {
    const child = asyncPinInit(Part, { ...defer(() => dispose(parent)), ...defer(() => sleep(1)) });
    const parent = await Box.asyncPinInit(
      asyncPinInit(Part, { ...defer(() => note("last")), child: from(child) }),
    );
    await Promise.all([dispose(parent.child), dispose(parent)]);
    happened("last");
  },

  async "and that of a child which is rolled back"() {
    const child = (parent) =>
      asyncPinInit(Part, {
        ...defer(() => dispose(parent)),
        ...run(() => sleep(1).then(() => raise("boom"))),
      });
    for (const recipe of [
      asyncPinInit(Part, (self) => ({ a: from(child(self)) })),
      asyncPinInit(Part, (self) => ({ ...parallel({ a: from(child(self)) }) })),
    ]) {
      assert.equal(await rejection(Box.asyncPinInit(recipe)), "boom");
    }
    const recipe = pinInit(SyncPart, (self) => ({
      ...defer(() => self[Symbol.dispose]()),
      a: raise("boom"),
    }));
    assert.equal(
      thrown(() => Box.pinInit(recipe)),
      "boom",
    );
  },

  async "a finished object does not count as part of what built it"() {
    let child;
    const building = Box.asyncPinInit(
      asyncPinInit(Part, (self) => ({
        child: from(
          asyncPinInit(Part, { ...defer(() => dispose(self).then(() => note("waited"))) }),
        ),
        ...defer(() => note("rolled back")),
        ...run(() => ((child = self.child), sleep(9))),
      })),
    );
    await sleep(1);
    void dispose(child);
    await rejection(building, /disposed while it was initializing/);
    happened("rolled back", "waited");
  },

  async "what a synchronous dispose method returns is never awaited"() {
    class Base {
      [Symbol.dispose]() {
        return never();
      }
    }
    for (const hold of holders.slice(1)) await dispose(await hold(fromValue(new Base())));
    class Async extends asyncPinData(Base) {}
    class OverSync extends asyncPinData(class extends pinData(Base) {}) {}
    for (const type of [Async, OverSync])
      await dispose(await Box.asyncPinInit(asyncPinInit(type, {})));
    await dispose(await assemble(() => new Base()));
    await rejection(Box.asyncPinInit(fromValue(new Base()).chain(() => raise("boom"))), /boom/);
  },

  async "a Result gives a disposable value once"() {
    for (const useUp of [Box.pinInit, (result) => result[Symbol.dispose](), dispose]) {
      const [result, plain] = [ok(new Resource("a")), ok(5)];
      await useUp(result);
      await useUp(plain);
      thrown(() => Box.pinInit(result), /This Result has moved or is disposed/);
      await rejection(Box.asyncPinInit(asyncPinInit(Part, { a: from(result) })), /has moved/);
      assert.deepEqual([Box.pinInit(plain), result.unwrap().name], [5, "a"]);
    }
    happened("open a", "open a", "close a", "open a", "close a");
  },

  async "a StackInit refuses to be initialized by its value's clean-up"() {
    for (const end of [
      (slot) => slot.pinInit(link("never")),
      (slot) => slot[Symbol.dispose](),
      dispose,
    ]) {
      const slot = new StackInit();
      slot.pinInit(link("old", () => slot.pinInit(link("retry"))));
      await rejection(
        (async () => end(slot))(),
        /cannot be initialized by a clean-up of its value/,
      );
      assert.equal(slot.value, undefined);
      happened("open old", "close old");
    }
  },

  async "but an async replacement gives way to one that the old value starts"() {
    const slot = new StackInit();
    await slot.asyncPinInit(
      asyncPinInit(Part, {
        ...defer(() => sleep(9, note("old"))),
        ...defer(() => slot.asyncPinInit(slow("retry", 1))),
      }),
    );
    const replacing = rejection(slot.asyncPinInit(slow("never", 1)), /initialized again/);
    await sleep(5);
    await dispose(slot);
    await replacing;
    happened("open retry", "old", "close retry");
  },

  async "a StackInit that is disposed from inside a synchronous turn keeps nothing"() {
    const slot = new StackInit();
    slot.pinInit(link("old", () => slot[Symbol.dispose]()));
    thrown(() => slot.pinInit(link("never")), /AbortError: The StackInit was disposed/);
    thrown(() => slot.pinInit(link("new").chain(() => void dispose(slot))), /AbortError/);
    assert.equal(slot.value, undefined);
    happened("open old", "close old", "open new", "close new");
  },

  async "a synchronous disposal of a busy StackInit throws, but aborts the run, at any tick"() {
    for (let ticks = 0; ticks < 30; ticks++) {
      const slot = new StackInit();
      const opening = slot.asyncPinInit(link("a").chain(() => wait(3))).catch(() => {});
      await wait(ticks);
      try {
        slot[Symbol.dispose]();
      } catch (error) {
        assert.match(error.message, /in progress is async/);
      }
      await opening;
      assert.equal(slot.value, undefined);
      happened("open a", "close a");
    }
  },

  async "a StackInit keeps a value that it cannot dispose synchronously"() {
    const slot = new StackInit();
    const value = await slot.asyncPinInit(slow("a", 1));
    assert.equal(thrown(() => slot[Symbol.dispose](), /is async/).cause, value);
    assert.equal(slot.value, value);
  },

  async "a StackInit lets go of the signal, and a disposal waits for the latest run"() {
    const { signal } = new AbortController();
    const slot = new StackInit();
    const first = rejection(slot.asyncPinInit(slow("a", 5), { signal }));
    const second = rejection(slot.asyncPinInit(slow("b", 50), { signal }));
    await first;
    await sleep(1);
    await dispose(slot);
    happened("open a", "close a", "open b", "close b");
    await second;
    await slot.asyncPinInit(slow("c", 1), { signal });
    assert.deepEqual(getEventListeners(signal, "abort"), []);
    await rejection(slot.asyncPinInit(ok(1), { signal: AbortSignal.abort("stop") }), /stop/);
    assert.equal(slot.value.held.name, "c");
  },

  async "a StackInit's async forms treat an err and a then method as Box's do"() {
    const slot = new StackInit();
    await rejection(slot.asyncPinInit(err("no")), /Unhandled err: no/);
    const thenable = Object.assign(new Resource("a"), { then: never }); // oxlint-disable-line no-thenable
    assert.equal(
      (await rejection(slot.asyncPinInit(fromValue(thenable)), /then method/)).cause,
      thenable,
    );
    happened("open a", "close a");
    assert.equal((await slot.tryAsyncPinInit(fromValue(thenable))).value, slot.value);
  },

  async "async ownership deeper than the call stack is disposed whole"() {
    const depth = Number(process.env.DEPTH ?? 100_000);
    for (const wrap of [
      (rest, close) => Box.asyncPinInit(asyncPinInit(Part, { ...defer(close), rest: from(rest) })),
      (rest, close) =>
        Arc.asyncPinInit(asyncPinInit(Part, { ...defer(close), rest: from(rest) }), { grace: 1 }),
      (rest, close) => assemble(({ own, defer }) => (defer(close), { rest: own(rest) })),
    ]) {
      let [head, closed] = [null, 0];
      for (let level = 0; level < depth; level++) head = await wrap(head, () => void closed++);
      await dispose(head);
      assert.equal(closed, depth);
    }
  },

  async "a clean-up may dispose an owner that has come to wait for it second"() {
    const root = new Owner();
    const slot = root.own(new OwnedSlot());
    await slot.open(() => ({ [Symbol.asyncDispose]: () => root[Symbol.asyncDispose]() }));
    await Promise.all([root[Symbol.asyncDispose](), slot.clear()]);

    const outer = new Owner();
    const inner = outer.own(new Owner());
    inner.own("first", note);
    const value = inner.own({}, () => inner[Symbol.asyncDispose]());
    inner.defer(() => sleep(20));
    const closing = outer[Symbol.asyncDispose]();
    await sleep(5);
    await Promise.all([closing, inner.release(value)]);
    happened("first");
  },

  async "a chain of Arcs deeper than the call stack is disposed whole"() {
    let handle = new AsyncResource("last");
    for (let count = 0; count < 20_000; count++) handle = Arc.init(fromValue(handle));
    await handle[Symbol.asyncDispose]();
    happened("open last", "close last");
  },
});
