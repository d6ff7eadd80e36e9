// Typed stubs. Each has one signature, since overloads bury the real error.
import type { AsyncPinInit, Init, PinInit, Refused } from "./types/initializer.js";
import type { Checked, Inferred, WrittenIn } from "./types/argument.js";
import type { Errors } from "./types/errors.js";
import type { Class, HasFields } from "./types/pin-data.js";
import { untransformed } from "./untransformed.js";

type Sync = HasFields<object> & Disposable;
type Async = HasFields<object> & AsyncDisposable;
type NotSync = "Extend PinData; for AsyncPinData, use asyncPinInit";
type NotAsync = "Extend AsyncPinData; for PinData, use pinInit";

/**
 * A lazy initializer that writes each field of `type` in order, and rolls back if one throws.
 *
 * @example
 * using foo = stackPinInit(pinInit(Foo, { a: from(CMutex.new(42)), b: 24 }));
 * @example
 * pinInit(Node, (self) => ({ next: borrow(self), label: "head" }));
 */
export function pinInit<T extends Sync, A>(
  type: Class<T> | Refused<NotSync>,
  fields: Inferred<T, A> | Checked<T, A, "pinInit">,
): PinInit<T>;
export function pinInit(): never {
  return untransformed("pinInit");
}

/**
 * `pinInit` whose fields and steps may fail with a typed error. `E` is the union of them all.
 *
 * @example
 * tryPinInit(Server, { port: from(parsePort(text)), lock: from(CMutex.new(0)) });
 */
export function tryPinInit<T extends Sync, A>(
  type: Class<T> | Refused<NotSync>,
  fields: Inferred<T, A> | Checked<T, A, "tryPinInit">,
): PinInit<T, Errors<WrittenIn<A>>[keyof WrittenIn<A>]>;
export function tryPinInit(): never {
  return untransformed("tryPinInit");
}

/**
 * `pinInit` for a value that may be moved, as `update` does. `self` can only read and write fields.
 *
 * @example
 * init(Range, (self) => ({ start: 4, end: self.start + 10 }));
 */
export function init<T extends Sync, A>(
  type: Class<T> | Refused<NotSync>,
  fields: Inferred<T, A> | Checked<T, A, "init">,
): Init<T>;
export function init(): never {
  return untransformed("init");
}

/**
 * `init` whose fields and steps may fail with a typed error.
 *
 * @example
 * tryInit(Config, { port: from(parsePort(text)) });
 */
export function tryInit<T extends Sync, A>(
  type: Class<T> | Refused<NotSync>,
  fields: Inferred<T, A> | Checked<T, A, "tryInit">,
): Init<T, Errors<WrittenIn<A>>[keyof WrittenIn<A>]>;
export function tryInit(): never {
  return untransformed("tryInit");
}

/**
 * `tryPinInit` whose fields may `await`. `signal` aborts when the run is cancelled.
 *
 * @example
 * asyncPinInit(Log, async (self, signal) => ({
 *   file: from(open(path, "a+")),
 *   text: await self.file.readFile({ encoding: "utf8", signal }),
 * }));
 */
export function asyncPinInit<T extends Async, A>(
  type: Class<T> | Refused<NotAsync>,
  fields: Inferred<T, A> | Checked<T, A, "asyncPinInit">,
): AsyncPinInit<T, Errors<WrittenIn<A>>[keyof WrittenIn<A>]>;
export function asyncPinInit(): never {
  return untransformed("asyncPinInit");
}
