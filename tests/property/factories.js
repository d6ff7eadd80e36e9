// Several ways to build one class. `acquire()` opens something, and gives what closes it.
import { PinData, defer, err, from, init, initFromClosure, ok, run, tryInit } from "pin-init";

const disposable = (close) => ({ [Symbol.dispose]: close });

class Thing extends PinData {
  static one(acquire) {
    return init(Thing, { a: from(disposable(acquire())) });
  }

  static all(acquire, fails) {
    return tryInit(Thing, {
      b: from(acquire(), (close) => close()),
      ...defer(acquire()),
      a: from(Thing.one(acquire)),
      ...run(() => (fails ? err("no") : ok())),
    });
  }
}

const outside = (acquire, fails) =>
  tryInit(Thing, { c: from(disposable(acquire())), b: from(fails ? err("no") : ok(1)) });

const byHand = (acquire, fails) =>
  initFromClosure(Thing, (slot, guard) => {
    slot.a = guard.from(disposable(acquire()));
    if (fails) throw new Error("no");
  });

export const factories = [Thing.one, Thing.all, outside, byHand];
