// Typed stubs for what stands inside a macro's literal.
import type { SourceFor } from "./types/context.js";
import type { Nullish } from "./types/field.js";
import type {
  Adopted,
  Adoption,
  Borrowed,
  Fails,
  From,
  Marker,
  Step,
  Waits,
} from "./types/markers.js";
import type { ErrIn, IfAsync } from "./types/result.js";
import { untransformed } from "./untransformed.js";

/**
 * Gives the field to the object, which drops it on rollback and disposal. `source` is an
 * initializer, a `Result` or a disposable; in `asyncPinInit`, also a promise for one.
 *
 * @example
 * pinInit(Foo, { a: from(CMutex.new(42)), b: 24 });
 */
export function from<Source = object | Nullish, Field = never, Late = 0>(
  source: Source | SourceFor<Field>,
): Marker<From<Source>, Field, Late>;
/**
 * Owns a value that has no dispose method, with `dispose` as its clean-up. In `asyncPinInit`,
 * `source` may be a promise for the value, and `dispose` may be async.
 *
 * @example
 * pinInit(Log, { fd: from(openSync(path, "a"), closeSync) });
 * @example
 * asyncPinInit(Store, { pool: from(connect(url), (pool) => pool.end()) });
 */
export function from<T, R = unknown, Source = T, Late = 0>(
  source: T | PromiseLike<T> | Marker<never, Source, Late>,
  dispose: (value: T) => R,
): Marker<From<Adoption<T, Source, R, Late>>, T | Nullish, Late>;
/**
 * For `asyncPinInit`: `force` is called if `dispose` outlasts the run's `grace`.
 *
 * @example
 * from(spawn(command), stop, (child) => child.kill("SIGKILL"));
 */
export function from<T, Late = 0>(
  source: T | PromiseLike<T>,
  dispose: (value: T) => unknown,
  force: ((value: T) => unknown) | undefined,
): Marker<From<Promise<Adopted<T>>>, T | Nullish, Late>;
export function from(): never {
  return untransformed("from");
}

/**
 * Stores a disposable that someone else owns.
 *
 * @example
 * pinInit(Repository, { database: borrow(database) });
 */
export function borrow<T, Late = 0>(value: T): Marker<Borrowed<T>, T, Late>;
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
