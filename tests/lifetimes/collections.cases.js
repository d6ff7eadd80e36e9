import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { OwnedMap, OwnedSlot, PinData, assemble, from, ok, pinInit } from "pin-init";
import { AsyncPinData, Box, assembleSync, asyncPinInit, defer } from "pin-init";
import { AsyncResource, Resource, chainOf, happened, note } from "../../fixtures/support.ts";
import { raise, rejection, thrown } from "../../fixtures/support.ts";
import { simulated, sleep } from "./clock.js";

class Session extends PinData {}
class Link extends AsyncPinData {}

const dispose = (value) => value[Symbol.asyncDispose]();
const make =
  (name, ms = 0, closeError) =>
  () =>
    sleep(ms).then(() => new AsyncResource(name, closeError));
const unused = () => note("called");

export default simulated({
  async "concurrent callers share one start, and a failure is not remembered"() {
    const map = new OwnedMap();
    const failing = [map.open(1, () => raise("down")), map.open(1, unused)];
    assert.deepEqual(await Promise.all(failing.map((each) => rejection(each))), ["down", "down"]);
    const opening = [map.open(1, make("a", 5)), map.open(1, unused)];
    assert.deepEqual([map.size, map.has(1), map.get(1)], [0, false, undefined]);
    const [first, second] = await Promise.all(opening);
    assert.equal(first, second);
    assert.equal(await map.open(1, unused), first);
    happened("open a");
  },

  async "it reads as a Map does"() {
    const map = new OwnedMap({ close: note });
    await map.open("a", () => 1);
    await map.open(NaN, () => ok(2));
    const plain = new Map([
      ["a", 1],
      [NaN, 2],
    ]);
    for (const method of ["keys", "values", "entries", Symbol.iterator]) {
      assert.deepEqual([...map[method]()], [...plain[method]()]);
    }
    map.forEach(function (value, key, same) {
      note(`${this} ${key} ${value} ${same === map}`);
    }, "self");
    assert.deepEqual([map.size, map.get(NaN), map.has("a")], [2, 2, true]);
    await dispose(map);
    happened("self a 1 true", "self NaN 2 true", 2, 1);
  },

  async "replace builds first, and keeps the old value if that fails"() {
    const slot = new OwnedSlot();
    const old = await slot.open(make("old"));
    assert.equal(await rejection(slot.replace(() => raise("down"))), "down");
    const replacing = slot.replace(make("new", 5, "stuck"));
    assert.equal(await slot.open(unused), old);
    assert.equal(await replacing, slot.value);
    happened("open old", "open new", "close old");
    assert.equal(await rejection(slot.replace(make("newer"))), "stuck");
    assert.equal(slot.value.name, "newer");
    await slot.replace(() => slot.value);
    happened("open newer", "close new");
    await slot.clear();
    assert.equal(slot.value, undefined);
    happened("close newer");
  },

  async "of overlapping starts the last wins, and the others are closed"() {
    const slot = new OwnedSlot();
    void slot.replace(make("ignored", 1));
    const overtaken = rejection(slot.replace(make("slow", 50, "stuck")));
    await slot.replace(make("fast", 10));
    assert.deepEqual(chainOf(await overtaken), [
      "stuck",
      "The value was replaced while it was starting.",
    ]);
    assert.equal(slot.value.name, "fast");
    happened("open ignored", "close ignored", "open fast", "open slow", "close slow");
  },

  async "make's signal lasts as long as its value"() {
    const map = new OwnedMap();
    const watching = (name, source) => (signal) => {
      signal.addEventListener("abort", () => note(`abort ${name}`));
      return source();
    };
    await rejection(
      map.open(
        1,
        watching("failed", () => raise("down")),
      ),
    );
    await map.open(1, watching("a", make("a")));
    await map.replace(1, watching("b", make("b")));
    await dispose(map);
    happened("abort failed", "open a", "open b", "abort a", "close a", "abort b", "close b");
  },

  async "delete aborts or closes, waits, and reports the errors"() {
    const map = new OwnedMap();
    await map.open(1, make("live"));
    const replacing = rejection(
      map.replace(1, make("late", 10, "stuck")),
      /AbortError: The value was deleted/,
    );
    const deleting = rejection(map.delete(1));
    assert.equal(map.has(1), false);
    assert.equal(await map.delete(1), false);
    happened("open live", "open late", "close late", "close live");
    assert.equal(await deleting, "stuck");
    await replacing;
    await map.open(1, make("again"));
    assert.deepEqual([await map.delete(1), await map.delete(2)], [true, false]);
  },

  async "a value that is disposed by itself leaves at once"() {
    const map = new OwnedMap();
    const slowly = await map.open(1, () => assemble(({ own }) => [own(new AsyncResource("a"))]));
    const atOnce = await map.open(2, () => pinInit(Session, { held: from(new Resource("b")) }));
    void dispose(slowly);
    atOnce[Symbol.dispose]();
    assert.equal(map.size, 0);
    await dispose(map);
    happened("open a", "open b", "close b", "close a");
  },

  async "a clean-up may delete its key, open it again, or dispose the map"() {
    for (const reenter of [
      (map) => map.delete(1),
      (map) => map.open(1, make("again")).catch(() => {}),
      dispose,
    ]) {
      for (const end of [(map) => map.delete(1), dispose, (map) => dispose(map.get(1))]) {
        const map = new OwnedMap();
        await map.open(1, () =>
          assemble(({ defer }) => (defer(() => reenter(map)), defer(() => sleep(1)), {})),
        );
        await end(map);
        await dispose(map);
        assert.equal(map.size, 0);
      }
    }
    happened("open again", "close again", "open again", "close again");
  },

  async "disposal is final: starts first, then newest first, and make is not called again"() {
    const map = new OwnedMap();
    const outer = async () => (await map.open("inner", make("inner")), make("outer")());
    const starting = rejection(map.open("starting", make("starting", 50)), /AbortError/);
    await map.open("outer", outer);
    void dispose(map);
    await rejection(map.open("inner", unused), /is disposed/);
    await rejection(map.replace("other", unused), /is disposed/);
    await dispose(map);
    happened(
      "open inner",
      "open outer",
      "open starting",
      "close starting",
      "close outer",
      "close inner",
    );
    await starting;
  },

  async "a disposal from inside make waits for what it gives"() {
    const slot = new OwnedSlot();
    let disposed;
    void slot.open(() => ((disposed = dispose(slot)), make("a", 5)()));
    await disposed;
    happened("open a", "close a");
  },

  async "its signal aborts the starts, so that a rollback need not wait for them"() {
    const controller = new AbortController();
    const untilAborted = (signal) => new Promise((_, reject) => (signal.onabort = reject));
    const starting = assemble(async ({ own, signal }) => {
      const map = own(new OwnedMap({ signal }));
      await map.open(1, make("live"));
      setTimeout(() => controller.abort("stop"), 1);
      await rejection(map.open(2, untilAborted));
      note(await rejection(map.open(3, unused)));
      return { live: note(map.get(1).name) };
    }, controller);
    assert.equal(await rejection(starting), "stop");
    happened("open live", "stop", "live", "close live");
    const { signal } = new AbortController();
    await dispose(new OwnedSlot({ signal }));
    assert.deepEqual(getEventListeners(signal, "abort"), []);
  },

  async "bad input is refused"() {
    thrown(() => new OwnedMap(note), /as \{ close \}/);
    thrown(() => new OwnedSlot({ close: 5 }), /close option must be a function/);
    thrown(() => new OwnedSlot({ force: 5 }), /force option must be a function/);
    const plain = {};
    await rejection(new OwnedMap().open(1, 5), /must be a function/);
    assert.equal(
      (
        await rejection(
          new OwnedSlot().open(() => plain),
          /no dispose method.*\{ close \}/,
        )
      ).cause,
      plain,
    );
  },

  async "a value that disposes itself is not timed, and a failed close waits for the disposal"() {
    const map = new OwnedMap({ grace: 1, close: () => raise("close") });
    const session = await map.open(1, () =>
      assemble((owner) => (owner.defer(() => sleep(50)), {})),
    );
    const closing = dispose(session);
    assert.equal(map.size, 0);
    await closing;
    await sleep(1);
    assert.equal(await rejection(dispose(map)), "close");
  },

  async "a value that is disposed before it arrives is a failed start"() {
    const map = new OwnedMap();
    const makers = [
      () => assemble(() => ({})),
      () => assembleSync(() => ({})),
      () => Box.pinInit(pinInit(Session, {})),
    ];
    for (const start of makers) {
      const dying = async () => {
        const value = await start();
        await (value[Symbol.asyncDispose] ?? value[Symbol.dispose]).call(value);
        return value;
      };
      await rejection(map.open(1, dying), /disposed while it was starting/);
      assert.equal(map.size, 0);
    }
  },

  async "a start that rolls back may delete its own key"() {
    const map = new OwnedMap();
    const leave = () => map.delete(1);
    for (const start of [
      () =>
        assemble((owner) => (owner.own(new Resource("a")), owner.defer(leave), raise("refused"))),
      () =>
        asyncPinInit(Link, { a: from(new Resource("a")), ...defer(leave), b: raise("refused") }),
    ]) {
      assert.equal(await rejection(map.open(1, () => sleep(1).then(start))), "refused");
      happened("open a", "close a");
    }
    await dispose(map);
  },

  async "a value that is given again and again still leaves by itself"() {
    const slot = new OwnedSlot();
    const value = await slot.open(() => assemble(({ own }) => [own(new Resource("a"))]));
    for (let count = 0; count < Number(process.env.DEPTH ?? 20_000); count++)
      await slot.replace(() => value);
    await dispose(value);
    assert.equal(slot.value, undefined);
    happened("open a", "close a");
  },

  async "a value that is given again, or under two keys, is closed once, by its last holder"() {
    const map = new OwnedMap();
    const value = await map.open(1, make("a"));
    const again = () => sleep(5, value);
    await Promise.allSettled([map.replace(1, again), map.replace(1, again), map.open(2, again)]);
    await map.delete(1);
    happened("open a");
    await dispose(map);
    happened("close a");
  },
});
