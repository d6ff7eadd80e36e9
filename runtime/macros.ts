// Typed stubs. Each has one signature, since overloads bury the real error. The conditional in
// `fields` infers `A` and gives each field its context, and then vanishes. Behind a name it is slower.
import type { Checked, WrittenIn } from "./types/argument.js";
import type { CheckedClass, Named } from "./types/class.js";
import type { Nested } from "./types/context.js";
import type { Errors } from "./types/errors.js";
import type { AsyncPinInit, Init, PinInit } from "./types/initializer.js";
import type { Class } from "./types/pin-data.js";
import { untransformed } from "./untransformed.js";

/**
 * A lazy initializer that writes each field of `type` in order, and rolls back if one throws.
 *
 * @example
 * using foo = stackPinInit(pinInit(Foo, { a: from(CMutex.new(42)), b: 24 }));
 * @example
 * pinInit(Node, (self) => ({ next: borrow(self), label: "head" }));
 */
export function pinInit<T, A, F extends Nested<F> = any, C = Class<T>>(
  type: Named<C, T, F> | CheckedClass<C, T, "pinInit">,
  fields: (A extends unknown ? never : { [P in keyof F]: F[P] } & A) | Checked<T, F, A, "pinInit">,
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
export function tryPinInit<T, A, F extends Nested<F> = any, C = Class<T>>(
  type: Named<C, T, F> | CheckedClass<C, T, "tryPinInit">,
  fields:
    (A extends unknown ? never : { [P in keyof F]: F[P] } & A) | Checked<T, F, A, "tryPinInit">,
): PinInit<T, Errors<F, WrittenIn<A>>[keyof WrittenIn<A>]>;
export function tryPinInit(): never {
  return untransformed("tryPinInit");
}

/**
 * `pinInit` for a value that may be moved, as `update` does. `self` can only read and write fields.
 *
 * @example
 * init(Range, (self) => ({ start: 4, end: self.start + 10 }));
 */
export function init<T, A, F extends Nested<F> = any, C = Class<T>>(
  type: Named<C, T, F> | CheckedClass<C, T, "init">,
  fields: (A extends unknown ? never : { [P in keyof F]: F[P] } & A) | Checked<T, F, A, "init">,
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
export function tryInit<T, A, F extends Nested<F> = any, C = Class<T>>(
  type: Named<C, T, F> | CheckedClass<C, T, "tryInit">,
  fields: (A extends unknown ? never : { [P in keyof F]: F[P] } & A) | Checked<T, F, A, "tryInit">,
): Init<T, Errors<F, WrittenIn<A>>[keyof WrittenIn<A>]>;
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
export function asyncPinInit<T, A, F extends Nested<F> = any, C = Class<T>>(
  type: Named<C, T, F> | CheckedClass<C, T, "asyncPinInit">,
  fields:
    (A extends unknown ? never : { [P in keyof F]: F[P] } & A) | Checked<T, F, A, "asyncPinInit">,
): AsyncPinInit<T, Errors<F, WrittenIn<A>>[keyof WrittenIn<A>]>;
export function asyncPinInit(): never {
  return untransformed("asyncPinInit");
}
