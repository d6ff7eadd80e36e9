// Boundaries and refusals that no ordinary program meets.
import assert from "node:assert/strict";
import { AsyncPinData, Box, DropGuard, Owner, PinData, StackInit, asyncPinInit } from "pin-init";
import { defer, from, fromValue, initArrayFromFn, parallel, pinData, pinInit } from "pin-init";
import { asyncPinInitArrayFromFn, ok, pinnedDrop, run } from "pin-init";
import * as internal from "pin-init/internal";
import { arena, array, struct, u8 } from "pin-init/memory";
import { Resource, happened, note, raise, rejection, thrown } from "../../fixtures/support.ts";
import { never, simulated, sleep } from "./clock.js";

class Part extends AsyncPinData {}
class SyncPart extends PinData {}

const dispose = (value) => value[Symbol.asyncDispose]();
const closingIn = (wait) => asyncPinInit(Part, { ...defer(wait) });

export default simulated({
  async "a grace may be 0, and one too long for a timer is no limit"() {
    await rejection(dispose(await Box.asyncPinInit(closingIn(never), { grace: 0 })), /is stuck/);
    const slow = closingIn(() => sleep(2 ** 32).then(() => note("closed")));
    await dispose(await Box.asyncPinInit(slow, { grace: 2 ** 31 }));
    happened("closed");
  },

  async "a second disposal does not run the destructor again"() {
    class Flushing extends AsyncPinData {
      [pinnedDrop]() {
        return sleep(1).then(() => note("flush"));
      }
    }
    const value = await Box.asyncPinInit(asyncPinInit(Flushing, {}));
    await Promise.all([dispose(value), dispose(value)]);
    happened("flush");
  },

  async "a later failure may be a circle"() {
    const circle = { name: "SuppressedError", error: "again" };
    circle.suppressed = circle;
    const failing = asyncPinInit(Part, {
      ...parallel({
        a: from(sleep(1).then(() => raise("first"))),
        b: from(sleep(2).then(() => raise(circle))),
      }),
    });
    assert.equal((await rejection(Box.asyncPinInit(failing))).suppressed, "first");
  },

  async "each failing clean-up adds one layer, and is looked at once"() {
    let reads = 0;
    const error = Object.defineProperty({}, "message", { get: () => (reads++, "closed") });
    const broken = fromValue({ [Symbol.dispose]: () => raise(error) });
    const all = Box.init(initArrayFromFn(500, () => broken));
    const chain = thrown(() => all[Symbol.dispose]());
    assert.equal(reads, 500);
    assert.equal(chain.message, "closed (then a clean-up failed: closed)");
    assert.ok(chain instanceof (globalThis.SuppressedError ?? Error));
  },

  async "an object that has disposed itself is not disposed again by its owner"() {
    class Counted extends AsyncPinData {
      [Symbol.asyncDispose]() {
        return note("dispose", super[Symbol.asyncDispose]());
      }
    }
    const owner = new Owner();
    await dispose(await owner.own(asyncPinInit(Counted, {})));
    await dispose(owner);
    happened("dispose");
  },

  async "a synchronous guard passes null, and names a promise as one"() {
    const guard = new DropGuard();
    assert.equal(guard.from(null), null);
    const promise = never();
    for (const close of [undefined, () => {}]) {
      assert.equal(thrown(() => guard.from(promise, close), /async/i).cause, promise);
    }
    guard[Symbol.dispose]();
  },

  async "an err that an earlier release carries reaches a home as its error"() {
    const error = new Error("no");
    const failure = { [Symbol.for("pin-init.failure")]: true, error };
    const failing = pinInit(SyncPart, { a: raise(failure) });
    assert.equal(
      thrown(() => Box.pinInit(failing)),
      error,
    );
  },

  async "a struct is no base, and a guard constructs one object"() {
    thrown(() => pinData(struct({ a: u8 })), /cannot add fields/);
    class Twice extends PinData {
      constructor(guard) {
        super(guard);
        this.twin = new SyncPart(guard);
      }
    }
    thrown(() => Box.pinInit(pinInit(Twice, {})), /Cannot call new SyncPart/);
  },

  async "an expansion succeeds only with __InitOk"() {
    const fill = (_slot, guard) => void guard.from(new Resource("a"));
    thrown(() => Box.pinInit(internal.pinRecipe(SyncPart, [], fill)), /without __InitOk/);
    happened("open a", "close a");
  },

  async "a parallel of format 1 writes its own fields"() {
    const recipe = internal.asyncPinInit(Part, async (slot, guard) => {
      [slot.a] = await guard.parallel(async () => ({ value: 1 }));
      return internal.__InitOk;
    });
    assert.deepEqual({ ...(await Box.asyncPinInit(recipe)) }, { a: 1 });
  },

  async "a StackInit that is busy refuses a synchronous disposal, and aborts the run"() {
    const slot = new StackInit();
    const starting = rejection(slot.asyncPinInit(asyncPinInit(Part, { ...run(() => sleep(1)) })));
    thrown(() => slot[Symbol.dispose](), /has in progress/);
    assert.equal((await starting).name, "AbortError");
  },

  async "a StackInit keeps its value when it is given no initializer"() {
    const slot = new StackInit();
    const value = slot.pinInit(fromValue(new Resource("a")));
    await rejection(slot.asyncPinInit(5), /initializer/);
    assert.equal(slot.value, value);
  },

  async "a clean-up that a StackInit's disposal runs cannot fill it, and may dispose it"() {
    const slot = new StackInit();
    let refused;
    const reenter = () => {
      refused = rejection(slot.asyncPinInit(fromValue(1)), /a clean-up of its value/);
      return dispose(slot);
    };
    await slot.asyncPinInit(closingIn(reenter));
    await dispose(slot);
    await refused;
    assert.equal(slot.value, undefined);
  },

  async "a StackInit's disposal waits for every turn before it"() {
    const slot = new StackInit();
    let inner;
    const reenter = () => {
      inner = slot.asyncPinInit(fromValue(1)).catch(() => {});
      return sleep(10).then(() => note("closed"));
    };
    await slot.asyncPinInit(closingIn(reenter));
    const outer = slot.asyncPinInit(fromValue(2)).catch(() => {});
    await sleep(5);
    await dispose(slot);
    happened("closed");
    await Promise.all([inner, outer]);
    assert.equal(slot.value, undefined);
  },

  async "an async initializer is refused in raw memory, for no class, and before a slot is cleared"() {
    await rejection(arena(8).asyncPinInit(asyncPinInit(Part, {})), /Only a C layout/);
    const unset = [][0];
    thrown(() => asyncPinInit(unset, {}), /Cannot initialize undefined/);
    const slot = new StackInit();
    slot.pinInit(fromValue(new Resource("a")));
    thrown(() => slot.pinInit(asyncPinInit(Part, {})), /is async/);
    happened("open a");
  },

  async "after an abort, no object is constructed and no element is asked for"() {
    class Noisy extends AsyncPinData {
      noted = note("constructed");
    }
    const owner = new Owner({ signal: AbortSignal.abort("stop") });
    await rejection(owner.own(asyncPinInit(Noisy, {})));
    const controller = new AbortController();
    const element = (index) => (note(index), ok(index).chain(() => controller.abort("stop")));
    const filling = asyncPinInitArrayFromFn(array(u8, 2), element);
    await rejection(Box.asyncPinInit(filling, { signal: controller.signal }));
    happened(0);
  },

  async "an earlier release may run an async initializer with no signal"() {
    const { value } = await asyncPinInit(Part, { a: 1 })[Symbol.for("pin-init.runAsync")]();
    assert.equal(value.a, 1);
  },

  async "a clean-up may dispose either of two owners that wait for it"() {
    const [first, second, shared] = [new Owner(), new Owner(), new Owner()];
    shared.defer(() => Promise.all([dispose(first), dispose(second)]).then(() => note("closed")));
    shared.defer(() => sleep(10));
    for (const owner of [first, second]) owner.own(shared);
    await Promise.all([dispose(first), dispose(second)]);
    happened("closed");
  },

  async "two waits for one disposal from under one owner make no circle"() {
    const [root, left, shared, other] = [new Owner(), new Owner(), new Owner(), new Owner()];
    other.defer(() => sleep(50).then(() => note("other")));
    shared.defer(() => dispose(other).then(() => note("shared")));
    shared.defer(() => sleep(10));
    left.own(shared);
    root.defer(() => Promise.all([dispose(shared), dispose(left)]));
    await Promise.all([dispose(other), dispose(root)]);
    happened("other", "shared");
  },
});
