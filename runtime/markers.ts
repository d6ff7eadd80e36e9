// Typed stubs for what stands inside a macro's literal.
import type { Adopted, Borrowed, Fails, From, Step, Waits } from "./types/markers.js";
import type { ErrIn, IfAsync } from "./types/result.js";
import { untransformed } from "./untransformed.js";

/**
 * Gives the field to the object, which drops it on rollback and disposal. `source` is an
 * initializer, a `Result` or a disposable; in `asyncPinInit`, also a promise for one.
 *
 * @example
 * pinInit(Foo, { a: from(CMutex.new(42)), b: 24 });
 */
export function from<Source>(source: Source): From<Source>;
/**
 * Owns what a promise gives, with `dispose` as its clean-up. For `asyncPinInit`.
 *
 * @example
 * asyncPinInit(Store, async () => ({ pool: from(connect(url), (pool) => pool.end()) }));
 */
export function from<T>(
  source: PromiseLike<T>,
  dispose: (value: T) => unknown,
  force?: (value: T) => unknown,
): From<Promise<Adopted<T>>>;
/**
 * Owns a value that has no dispose method, with `dispose` as its clean-up.
 *
 * @example
 * pinInit(Log, { fd: from(openSync(path, "a"), closeSync) });
 */
export function from<T, R>(
  value: T,
  dispose: (value: T) => R,
): From<IfAsync<R, Promise<Adopted<T>>, Adopted<T>>>;
/** For `asyncPinInit`: `force` is called if `dispose` outlasts the run's `grace`. */
export function from<T>(
  value: T,
  dispose: (value: T) => unknown,
  force: (value: T) => unknown,
): From<Promise<Adopted<T>>>;
export function from(): never {
  return untransformed("from");
}

/**
 * Stores a disposable that someone else owns.
 *
 * @example
 * pinInit(Repository, { database: borrow(database) });
 */
export function borrow<T>(value: T): Borrowed<T>;
export function borrow(): never {
  return untransformed("borrow");
}

/**
 * A step between fields. If it throws or returns an `err`, the object is rolled back.
 *
 * @example
 * tryInit(Range, (self) => ({ start, end, ...run(() => (self.start > self.end ? err("empty") : ok())) }));
 */
export function run<R>(step: () => R): Step<Fails<ErrIn<R>> | IfAsync<R, Waits, never>>;
export function run(): never {
  return untransformed("run");
}

/**
 * A clean-up at this position, for rollback and disposal alike.
 *
 * @example
 * pinInit(Watcher, { ...run(() => bus.on("tick", tick)), ...defer(() => bus.off("tick", tick)) });
 */
export function defer<R>(cleanup: () => R): IfAsync<R, Step<Waits>, {}>;
export function defer(): never {
  return untransformed("defer");
}

/**
 * Starts its fields together. If one fails, the others are awaited and dropped.
 *
 * @example
 * asyncPinInit(App, async () => ({ ...parallel({ db: from(Db.new()), cache: from(Cache.new()) }) }));
 */
export function parallel<Fields extends object>(fields: Fields): Fields;
export function parallel(): never {
  return untransformed("parallel");
}
