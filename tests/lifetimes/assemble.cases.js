import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { AsyncPinData, Box, Owner, PinData, assemble, assembleSync, asyncPinInit } from "pin-init";
import { defer, err, from, fromValue, init, initArrayFromFn, ok, reinit, update } from "pin-init";
import { AsyncResource, Resource, chainOf, happened, note } from "../../fixtures/support.ts";
import { events, raise, rejection, thrown } from "../../fixtures/support.ts";
import { reachable, simulated, sleep } from "./clock.js";

class Part extends AsyncPinData {}
class SyncPart extends PinData {}

const { open } = AsyncResource;
const dispose = (value) => value[Symbol.asyncDispose]();
const syncPart = (name) => init(SyncPart, { held: from(new Resource(name)) });
const part = (name) => asyncPinInit(Part, { held: from(open(name)) });

/** What holds for `assemble` and `assembleSync` alike. `build` is either, made async. */
function shared(build, key) {
  const close = async (value) => value[key]();
  return {
    async "the result is what was returned, with a hidden dispose method that works through a Proxy"() {
      class App {
        #secret = 1;
        read = () => this.#secret;
      }
      for (const result of [{ a: 1 }, new App(), [1], () => {}]) {
        const keys = Reflect.ownKeys({ ...result });
        const value = await build(({ own, defer }) => {
          own(new Resource("a"));
          own("b", (...values) => note(`close ${values}`));
          defer((...values) => note(`deferred ${values.length}`));
          return result;
        });
        assert.equal(value, result);
        assert.deepEqual(Reflect.ownKeys({ ...value }), keys);
        await close(new Proxy(value, {}));
        await close(value);
        happened("open a", "deferred 0", "close b", "close a");
      }
    },

    async "own takes what from takes, and returns at once what needs no waiting"() {
      const value = await build(({ own, borrow }) => ({
        a: own(syncPart("a").chain(() => {})).held.name,
        b: own(ok(new Resource("b"))).name,
        c: [own(null), own(undefined), own(fromValue(5)), own(ok("d"), note)],
        e: borrow(new Resource("e")).name,
      }));
      assert.deepEqual({ ...value }, { a: "a", b: "b", c: [null, undefined, 5, "d"], e: "e" });
      await close(value);
      happened("open a", "open b", "open e", "d", "close b", "close a");
    },

    async "a throw or an err rolls back, and errors nest as under using"() {
      const failing = (fail) =>
        build(({ own, signal }) => {
          signal.addEventListener("abort", () => note("aborted"));
          own(new Resource("a", "a stuck"));
          own(new Resource("b", "b stuck"));
          return fail(own);
        });
      assert.deepEqual(chainOf(await rejection(failing(() => raise("boom")))), [
        "a stuck",
        ["b stuck", "boom"],
      ]);
      happened("open a", "open b", "aborted", "close b", "close a");
      assert.equal(
        (
          await rejection(
            build(({ own }) => own(err("no"))),
            /Unhandled err: no/,
          )
        ).cause,
        "no",
      );
      assert.equal(await rejection(build(() => raise(undefined))), undefined);
    },

    async "what cannot be owned or returned is refused, as the cause, and rolled back"() {
      const plain = { close() {} };
      const locked = Object.defineProperty({}, key, { value() {} });
      for (const [bad, message, offer] of [
        [plain, /no dispose method. Use own\(value, /, (own) => own(plain)],
        [plain, /must be a function/, (own) => own(plain, 5)],
        ...[5, "text", null, undefined, Object.freeze({}), Object.seal({}), locked].map(
          (result) => [result, /Cannot extend .* unfrozen object/, () => result],
        ),
      ]) {
        const error = await rejection(
          build(({ own }) => (own(new Resource("a")), offer(own))),
          message,
        );
        assert.equal(error.cause, bad);
        happened("open a", "close a");
      }
    },

    async "the result's own dispose method runs first, and nothing closes twice"() {
      const around = (middle) => async () => {
        await close(
          await build(({ own }) => {
            own("first", note);
            const result = middle(own);
            own("last", note);
            return result;
          }),
        );
      };
      for (const middle of [
        () => new Resource("x"),
        (own) => own(new Resource("x")),
        (own) => own(own(new Resource("x"))),
        (own) => own(syncPart("x")),
      ]) {
        await around(middle)();
        happened("open x", "close x", "last", "first");
      }
      await around((own) => own(new Resource("x"), (value) => value[key]()))();
      happened("open x", "last", "close x", "first");
      await around((own) => own(new Resource("x"), () => note("instead")))();
      happened("open x", "last", "instead", "first");
    },

    async "disposing the owner is disposing the result"() {
      const value = await build((owner) => ({
        a: owner.own("a", note),
        close: owner[key],
        [key]: () => (note("own method"), owner[key]()),
      }));
      await value.close();
      await close(value);
      happened("own method", "a");
    },

    async "the owner itself may be the result"() {
      await close(await build((owner) => (owner.own("a", note), owner)));
      happened("a");
    },

    async "update and reinit of the result leave the rest open"() {
      for (const replace of [update, reinit]) {
        const value = await build(({ own }) => (own("rest", note), own(syncPart("old"))));
        replace(value, syncPart("new")).unwrap();
        assert.deepEqual(events.splice(0).toSorted(), ["close old", "open new", "open old"]);
        await close(value);
        happened("close new", "rest");
      }
    },

    async "what was held is refused after the disposal, and not closed again"() {
      const value = await build(({ own }) => ({ own, held: own(new Resource("a")) }));
      await close(value);
      assert.equal(thrown(() => value.own(value.held), /disposed/).cause, value.held);
      happened("open a", "close a");
    },

    async "a disposal or an abort during the function rolls back"() {
      const disposing = build((owner) => (owner.own("a", note), void owner[key](), {}));
      await rejection(disposing, /AbortError: The owner is disposed/);
      happened("a");
      const controller = new AbortController();
      const { signal } = controller;
      const aborting = () =>
        build(({ own }) => (own("b", note), controller.abort("stop"), new Resource("c")), {
          signal,
        });
      assert.equal(await rejection(aborting()), "stop");
      happened("open c", "close c", "b");
      assert.equal(await rejection(aborting()), "stop");
      happened();
      await rejection(
        build(() => ({}), signal),
        /as \{ signal \}/,
      );
    },

    async "after success the caller's signal is let go, and the owner's lasts until disposal"() {
      const controller = new AbortController();
      const value = await build(({ signal }) => ({ signal }), { signal: controller.signal });
      assert.deepEqual(getEventListeners(controller.signal, "abort"), []);
      controller.abort();
      assert.equal(value.signal.aborted, false);
      await close(value);
      assert.equal(value.signal.reason.name, "AbortError");
    },

    async "release closes one thing early, among few or many"() {
      for (const count of [3, 30]) {
        const value = await build(({ own, release }) => ({
          release,
          all: Array.from({ length: count }, (_, index) => own(index, note)),
        }));
        for (const index of [1, 1, "unknown", undefined, 0]) await value.release(index);
        happened(1, 0);
        await close(value);
        happened(...value.all.slice(2).reverse());
      }
    },

    async "what is offered later is closed and refused"() {
      const owner = await build(({ own, defer }) => ({ own, defer }));
      await close(owner);
      const late = new Resource("late");
      assert.equal(thrown(() => owner.own(late), /TypeError: The owner is disposed/).cause, late);
      thrown(() => owner.defer(() => note("deferred")), /disposed/);
      thrown(() => owner.own(ok(new Resource("result"))), /disposed/);
      assert.ok(reachable(thrown(() => owner.own(new Resource("x", "stuck")))).has("stuck"));
      happened(
        "open late",
        "close late",
        "deferred",
        "open result",
        "close result",
        "open x",
        "close x",
      );
    },

    async "an object that is disposed by itself leaves its owner, but not for update or reinit"() {
      const owner = await build(({ own }) => ({ own }));
      const children = [
        Box.init(syncPart("a")),
        Box.init(initArrayFromFn(0, ok)),
        assembleSync(() => ({})),
      ];
      const kept = owner.own(syncPart("old"));
      for (const child of children) {
        // Only an owner that still held it would come to look its dispose method up.
        const spied = new Proxy({}, { get: (_, name) => (note("looked at"), bound(child, name)) });
        owner.own(spied);
        child[Symbol.dispose]();
      }
      update(kept, syncPart("updated")).unwrap();
      reinit(kept, syncPart("new")).unwrap();
      events.length = 0;
      await close(owner);
      happened("close new");
    },
  };
}

function bound(target, name) {
  const member = target[name];
  return typeof member === "function" ? Object.assign(member.bind(target), member) : member;
}

const prefixed = (prefix, cases) =>
  Object.fromEntries(Object.entries(cases).map(([name, action]) => [`${prefix}: ${name}`, action]));

export default simulated({
  ...prefixed("assemble", shared(assemble, Symbol.asyncDispose)),
  ...prefixed(
    "assembleSync",
    shared(async (...values) => assembleSync(...values), Symbol.dispose),
  ),

  async "assembleSync refuses whatever waits, as the cause"() {
    const [asyncOnly, promise] = [new AsyncResource("x"), Promise.reject(new Error("late"))];
    for (const [cause, build] of [
      [asyncOnly, ({ own }) => own(asyncOnly)],
      [asyncOnly, () => asyncOnly],
      [promise, ({ own }) => own(promise)],
      [promise, ({ own }) => own(promise, note)],
      [promise, () => promise],
      ["pool", ({ own }) => own("pool", async () => {})],
      [undefined, ({ own }) => own(part("never"))],
      [undefined, ({ defer }) => defer(async () => {})],
      [undefined, async () => note("never")],
    ]) {
      assert.equal(thrown(() => assembleSync(build), /is async/).cause, cause);
    }
    happened("open x");
  },

  async "await using on a result of assembleSync closes all of it"() {
    await dispose(
      assembleSync(
        ({ own }) => (
          own("a", note),
          {
            [Symbol.dispose]: () => note("sync"),
            [Symbol.asyncDispose]: async () => note("async"),
          }
        ),
      ),
    );
    happened("sync", "a");
  },

  async "own awaits promises and async initializers"() {
    const value = await assemble(async ({ own }) => ({
      a: (await own(open("a"))).name,
      b: (await own(part("b"))).held.name,
      c: (await own(Promise.resolve(part("c")))).held.name,
      d: await own(sleep(1, "d"), note),
      e: (await own(syncPart("e").chain(() => sleep(1)))).held.name,
    }));
    assert.equal(Object.values(value).join(""), "abcde");
    await dispose(value);
    happened(
      "open a",
      "open b",
      "open c",
      "open e",
      "close e",
      "d",
      "close c",
      "close b",
      "close a",
    );
  },

  async "Promise.all leaks no sibling, and clean-ups run in reverse order of arrival"() {
    const starting = assemble(async ({ own }) => {
      const slow = asyncPinInit(Part, {
        a: from(open("part", 1, "part stuck")),
        b: await sleep(20),
      });
      const all = [own(sleep(30).then(() => open("late"))), own(open("early")), own(slow)];
      await Promise.all([...all, own(sleep(10).then(() => raise("refused")))]);
    });
    assert.deepEqual(chainOf(await rejection(starting)), ["part stuck", "refused"]);
    happened("open early", "open part", "close part", "open late", "close late", "close early");
  },

  async "of two that fail at once, neither's failed clean-up is lost or told twice"() {
    const failing = (name) =>
      asyncPinInit(Part, { ...defer(() => raise(`${name} stuck`)), a: raise(name) });
    const error = await rejection(
      assemble(({ own }) => Promise.all([own(failing("a")), own(failing("b"))])),
    );
    assert.deepEqual(chainOf(error), ["b stuck", ["a stuck", "a"]]);
  },

  async "acquisitions that are awaited one by one, or never, leave no unhandled rejection"() {
    const starting = assemble(async ({ own }) => {
      const [slow, fast] = [own(sleep(9, null)), own(Promise.reject("fast"))];
      void own(sleep(20).then(() => open("late")));
      return [await slow, await fast];
    });
    assert.equal(await rejection(starting), "fast");
    happened("open late", "close late");
  },

  async "a failure that is caught stops nothing"() {
    const value = await assemble(async ({ own, signal }) => {
      await own(asyncPinInit(Part, { a: raise("optional") })).catch(note);
      return { aborted: signal.aborted, a: await own(part("a")) };
    });
    assert.equal(value.aborted, false);
    happened("optional", "open a");
  },

  async "an abort waits for the function, and its acquisition gets a rejection"() {
    const controller = new AbortController();
    const starting = assemble(
      async ({ own }) => {
        own("first", note);
        await own(sleep(10).then(() => open("late"))).catch(note);
        await sleep(10);
        note("still running");
        return {};
      },
      { signal: controller.signal },
    );
    controller.abort("stop");
    assert.equal(await rejection(starting), "stop");
    happened("open late", "stop", "still running", "close late", "first");
  },

  async "the function may await its owner's disposal"() {
    const starting = assemble(async (owner) => {
      const held = owner.own(new Resource("a"));
      await dispose(owner);
      return held;
    });
    await rejection(starting, /disposed/);
    happened("open a", "close a");
  },

  async "assemble and the macros own each other"() {
    const record = () => assemble(async ({ own }) => ({ part: await own(part("inner")) }));
    await dispose(await Box.asyncPinInit(asyncPinInit(Part, { record: from(record()) })));
    Box.init(init(SyncPart, { record: from(assembleSync(({ own }) => [own(syncPart("sync"))])) }))[
      Symbol.dispose
    ]();
    happened("open inner", "close inner", "open sync", "close sync");
  },

  async "an Owner's disposal awaits what is in flight, and a second one waits for the first"() {
    const { own, signal, [Symbol.asyncDispose]: close } = new Owner();
    signal.addEventListener("abort", () => void close().then(() => note("listener")));
    own(new AsyncResource("a", "stuck"));
    const flying = rejection(
      own(sleep(10).then(() => open("b"))),
      /AbortError: The owner is disposed/,
    );
    const first = rejection(close());
    assert.equal(signal.aborted, true);
    await close();
    note("second");
    assert.equal(await first, "stuck");
    await flying;
    happened("open a", "open b", "close b", "close a", "listener", "second");
  },

  async "a promise that is offered later is closed before it is refused, and no initializer runs"() {
    const owner = new Owner();
    await dispose(owner);
    const error = await rejection(owner.own(open("late", 1, "stuck")), /disposed/);
    assert.deepEqual([error.cause.name, error.errors], ["late", ["stuck"]]);
    await rejection(owner.own(part("never")), /disposed/);
    thrown(() => owner.own(syncPart("never")), /disposed/);
    happened("open late", "close late");
  },

  async "what arrives from an initializer that has disposed the owner is closed"() {
    const [first, second] = [new Owner(), new Owner()];
    thrown(() => first.own(syncPart("a").chain(() => void dispose(first))), /disposed/);
    await dispose(first);
    await rejection(second.own(asyncPinInit(Part, { b: from((void dispose(second), open("b"))) })));
    await dispose(second);
    happened("open a", "close a", "open b", "close b");
  },

  async "what a clean-up offers is closed in the same disposal"() {
    const owner = new Owner();
    owner.own("first", note);
    owner.defer(() => rejection(owner.own(open("late"))));
    await dispose(owner);
    happened("open late", "close late", "first");
  },

  async "a release reports its error, is waited for, and may dispose the owner"() {
    const owner = new Owner();
    owner.own("first", note);
    await rejection(owner.release(owner.own(new AsyncResource("a", "stuck"))), /stuck/);
    const slow = owner.own("slow", () => sleep(10).then(() => note("released")));
    void owner.release(slow);
    await owner.release(slow);
    happened("open a", "close a", "released");
    await owner.release(owner.own({}, () => dispose(owner)));
    happened("first");
  },

  async "an owner waits for a child that is disposing itself"() {
    const owner = new Owner();
    owner.own("first", note);
    const child = await owner.own(
      asyncPinInit(Part, { ...defer(() => sleep(10).then(() => note("child"))) }),
    );
    void dispose(child);
    await dispose(owner);
    happened("child", "first");
  },

  async "an Owner's signal option stops it, and leaves the closing to its disposal"() {
    const controller = new AbortController();
    const owner = new Owner({ signal: controller.signal });
    owner.own("a", note);
    controller.abort("stop");
    assert.equal(owner.signal.reason, "stop");
    thrown(() => owner.own("b", note), /disposed/);
    happened();
    await dispose(owner);
    happened("b", "a");
    const { signal } = new AbortController();
    await dispose(new Owner({ signal }));
    assert.deepEqual(getEventListeners(signal, "abort"), []);
    assert.equal(new Owner({ signal: controller.signal }).signal.aborted, true);
  },
});
