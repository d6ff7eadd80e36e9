import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import {
  AsyncPinData,
  Box,
  DropGuard,
  PinData,
  assemble,
  asyncPinInit,
  defer,
  err,
} from "pin-init";
import { asyncPinInitArrayFromFn, from, fromValue, init, initArrayFromFn, ok } from "pin-init";
import { parallel, pinInit, pinInitScope, run, update } from "pin-init";
import { AsyncResource, Resource, chainOf, happened, note } from "../../fixtures/support.ts";
import { raise, rejection, thrown } from "../../fixtures/support.ts";
import { simulated, sleep } from "./clock.js";

class Part extends AsyncPinData {}
class SyncPart extends PinData {}

const dispose = (value) => value[Symbol.asyncDispose]();
const failAfter = (ms, error) => sleep(ms).then(() => raise(error));

function hostileValues() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const circle = { name: "SuppressedError" };
  circle.suppressed = circle;
  const named = Object.defineProperty(() => {}, "name", { value: Symbol("odd") });
  return [
    proxy,
    circle,
    named,
    new Proxy({}, { get: () => raise("trap") }),
    new Proxy({}, { get: () => () => {} }),
    null,
  ];
}

export default simulated({
  async "the first failure in time is reported, and siblings hear of it before its rollback"(now) {
    const slowly = () => sleep(100);
    const inner = asyncPinInit(Part, { ...defer(slowly), ...run(() => failAfter(1, "first")) });
    for (const failing of [
      inner,
      asyncPinInit(Part, { ...parallel({ deep: from(pinInitScope(() => inner)) }) }),
      asyncPinInitArrayFromFn(1, () => inner),
      asyncPinInit(Part, { ...defer(slowly) }).chain(() => failAfter(1, "first")),
      fromValue({ [Symbol.asyncDispose]: slowly }).chain(() => failAfter(1, "first")),
    ]) {
      const start = now();
      const outer = asyncPinInit(Part, async (_, signal) => ({
        ...run(() =>
          signal.addEventListener("abort", () => note(`${signal.reason} at ${now() - start}`)),
        ),
        ...parallel({ other: await failAfter(50, "second"), failing: from(failing) }),
      }));
      assert.equal(await rejection(Box.asyncPinInit(outer)), "first");
      happened("first at 1");
    }
  },

  async "an abort during a rollback does not replace its cause"() {
    const controller = new AbortController();
    const inner = asyncPinInit(Part, {
      ...defer(() => controller.abort("late")),
      a: from(err("first")),
    });
    const result = await Box.tryAsyncPinInit(asyncPinInit(Part, { a: from(inner) }), controller);
    assert.equal(result.error, "first");
  },

  async "clean-ups' errors survive an abort, in order, however they are nested"() {
    const inner = (controller) =>
      asyncPinInit(Part, {
        ...defer(() => raise("older")),
        ...defer(() => raise("newer")),
        ...run(() => controller.abort("stop")),
      });
    for (const outer of [
      (controller) => asyncPinInit(Part, { a: from(inner(controller)) }),
      (controller) =>
        asyncPinInit(Part, (_, signal) => ({
          a: from(Box.asyncPinInit(inner(controller), { signal })),
        })),
      (controller) =>
        asyncPinInit(Part, {}).chain(() => Box.asyncPinInit(inner(controller), controller)),
    ]) {
      const controller = new AbortController();
      const error = await rejection(Box.asyncPinInit(outer(controller), controller));
      assert.deepEqual(chainOf(error), ["older", ["newer", "stop"]]);
    }
  },

  async "a reason that is a chain itself is not told twice"() {
    const reason = thrown(() =>
      Box.init(init(SyncPart, { ...defer(() => raise("a")), b: raise("b") })),
    );
    const controller = new AbortController();
    const recipe = asyncPinInit(Part, { a: controller.abort(reason), b: 1 });
    assert.equal(await rejection(Box.asyncPinInit(recipe, controller)), reason);
  },

  async "a synchronous initializer under an abort drops its value, and reports the reason"() {
    for (const step of [() => {}, () => raise("echo")]) {
      const controller = new AbortController();
      const recipe = fromValue(new Resource("a")).chain(
        async () => (controller.abort("stop"), step()),
      );
      assert.equal(await rejection(Box.asyncPinInit(recipe, controller)), "stop");
      const chained = recipe.chain(() => note("never"));
      assert.equal(await rejection(Box.asyncPinInit(chained, controller)), "stop");
      happened("open a", "close a");
    }
  },

  async "nothing about a thrown value stops a rollback"() {
    for (const hostile of hostileValues()) {
      const fail = () => raise(hostile);
      const sync = pinInit(SyncPart, {
        a: from(new Resource("a")),
        ...defer(fail),
        ...defer(fail),
        b: fail(),
      });
      assert.equal(thrown(() => Box.pinInit(sync)).suppressed.suppressed, hostile);
      const async = asyncPinInit(Part, {
        a: from(new Resource("b")),
        ...defer(fail),
        ...parallel({ b: await sleep(1).then(fail), c: await sleep(2).then(fail) }),
      });
      assert.equal((await rejection(Box.tryAsyncPinInit(async))).error, hostile);
      const record = assemble(({ own, defer }) => (own(new Resource("c")), defer(fail), fail()));
      assert.equal((await rejection(record)).suppressed, hostile);
      happened("open a", "close a", "open b", "close b", "open c", "close c");
    }
  },

  async "a message names the first cause and the last error, and does not grow"() {
    const guard = new DropGuard();
    for (const error of [{ code: "ELAST" }, ...Array(50).fill(new Error("between")), new Map()]) {
      guard.defer(() => raise(error));
    }
    assert.equal(
      thrown(() => guard[Symbol.dispose]()).message,
      "an instance of Map (then a clean-up failed: ELAST)",
    );
    for (const [value, text] of [
      [Map, "Map"],
      [[() => {}][0], "an instance of Function"],
      [Object.create(null), "an object"],
      [{ a: "x".repeat(999) }, `{"a":"${"x".repeat(194)}`],
    ]) {
      assert.equal(
        thrown(() => err(value).unwrap()).message,
        `Unhandled err: ${text}. Use a try… form.`,
      );
    }
  },

  async "a refused resource is the cause"() {
    const plain = { close() {} };
    const resource = { [Symbol.dispose]() {} };
    const disposed = new DropGuard();
    disposed[Symbol.dispose]();
    for (const [cause, offer] of [
      [plain, () => Box.pinInit(pinInit(SyncPart, { a: from(plain) }))],
      [plain, () => Box.pinInit(pinInit(SyncPart, { a: from(plain, "close") }))],
      [plain, () => Box.asyncPinInit(asyncPinInit(Part, { a: from(Promise.resolve(plain)) }))],
      [plain, () => Box.asyncPinInit(asyncPinInit(Part, { a: from(plain, "close") }))],
      [resource, () => Box.pinInit(resource)],
      [resource, () => Box.pinInit(initArrayFromFn(1, () => resource))],
      [resource, () => Box.asyncPinInit(asyncPinInitArrayFromFn(1, async () => resource))],
      [resource, () => disposed.from(resource)],
      [resource, () => update(Box.init(init(SyncPart, {})), fromValue(resource))],
      [resource, () => update(Box.init(init(SyncPart, {})), ok(resource))],
    ]) {
      assert.equal((await rejection((async () => offer())(), /^TypeError/)).cause, cause);
    }
    assert.equal("cause" in thrown(() => Box.pinInit(undefined)), false);
    await rejection(Box.asyncPinInit(Promise.resolve(ok(1))), /This initializer is async/);
  },

  async "the run's signal aborts on every rollback, and not on a disposal"() {
    const target = new EventTarget();
    const listening = (last) =>
      asyncPinInit(Part, (_, signal) => ({
        ...run(() => target.addEventListener("tick", () => {}, { signal })),
        signal,
        last: last(),
      }));
    const fine = listening(() => {});
    for (const start of [
      () => Box.asyncPinInit(listening(() => raise("boom"))),
      () => Box.asyncPinInit(asyncPinInit(Part, { a: from(fine), b: raise("boom") })),
      () => Box.asyncPinInit(fine.chain(() => raise("boom"))),
      () => Box.asyncPinInit(pinInitScope(() => fine).chain(() => raise("boom"))),
      () => Box.asyncPinInit(asyncPinInitArrayFromFn(2, (index) => (index ? raise("boom") : fine))),
      () => assemble(({ own }) => own(fine.chain(() => raise("boom")))),
    ]) {
      assert.equal(await rejection(start()), "boom");
      assert.deepEqual(getEventListeners(target, "tick"), []);
    }
    const value = await Box.asyncPinInit(fine);
    await dispose(value);
    assert.equal(value.signal.aborted, false);
  },

  async "a parallel field does not start after an abort, and nothing is written then"() {
    const controller = new AbortController();
    let slot;
    const recipe = asyncPinInit(Part, (self) => ({
      ...run(() => void (slot = self)),
      ...parallel({ a: controller.abort("stop"), b: note("never") }),
    }));
    assert.equal(await rejection(Box.asyncPinInit(recipe, controller)), "stop");
    assert.deepEqual({ ...slot }, {});
    happened();
  },

  async "a stub that answers every key is a resource, not an initializer"() {
    const stub = (name) =>
      new Proxy(
        {},
        {
          get: (_, key) =>
            key === "then"
              ? undefined
              : () => void note(`${name} ${String(key).includes("ispose")}`),
        },
      );
    const [a, b, c, d] = ["a", "b", "c", "d"].map(stub);
    const sync = Box.pinInit(
      pinInit(SyncPart, { a: from(a), b: from(fromValue(b)), ...run(() => a) }),
    );
    const async = await Box.asyncPinInit(asyncPinInit(Part, { c: from(c) }));
    const record = await assemble(({ own }) => ({ d: own(d) }));
    assert.deepEqual(
      [sync.a === a, sync.b === b, async.c === c, record.d === d],
      [true, true, true, true],
    );
    sync[Symbol.dispose]();
    await dispose(async);
    await dispose(record);
    happened("b true", "a true", "c true", "d true");
  },

  async "an async field's dispose method is looked up when it is needed"() {
    const value = await Box.asyncPinInit(asyncPinInit(Part, { a: from(new AsyncResource("a")) }));
    value.a[Symbol.asyncDispose] = () => note("spy");
    await dispose(value);
    happened("open a", "spy");
  },
});
