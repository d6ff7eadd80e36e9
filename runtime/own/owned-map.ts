import { graceOf } from "../async/deadline.js";
import { abortError, type Outcome } from "../async/run.js";
import { stackOf, unwind, type Stack } from "../async/unwind.js";
import { expectFunction, refuse, signalOf, throwIfAborted } from "../core/checks.js";
import { addError } from "../core/errors.js";
import { current } from "../core/once.js";
import { GUARD, type Callback, type Thrown } from "../core/protocol.js";
import type { Make } from "../types/own.js";
import { Tenant, type Landlord } from "./tenant.js";

/** Whether the caller is a clean-up of an `assemble` or a macro that has failed. */
function isRollingBack(): boolean {
  for (let once = current.caller; once; once = once.caller) {
    const { context, failed } = once as { context?: Outcome; failed?: unknown };
    if (failed || context?.thrown) return true;
  }
  return false;
}

/** The options of an `OwnedMap` or an `OwnedSlot`. */
export interface OwnedOptions<V> {
  /** Closes a value that has no dispose method. */
  readonly close?: ((value: V) => unknown) | undefined;
  /** Is called if closing a value outlasts the grace. */
  readonly force?: ((value: V) => unknown) | undefined;
  /** The longest wait, in milliseconds, for a value to close or an aborted start to end. */
  readonly grace?: number | undefined;
  /** Aborts the starts and refuses new ones. The live values stay until the disposal. */
  readonly signal?: AbortSignal | undefined;
}

/**
 * Owns values by key, such as sessions by id. A value from `assemble` or a macro that is disposed
 * by itself leaves the map. Disposal is final.
 *
 * @example
 * await using sessions = new OwnedMap<string, Session>();
 * const session = await sessions.open(id, (signal) => connect(id, { signal }));
 */
export class OwnedMap<K, V> implements ReadonlyMap<K, V>, AsyncDisposable {
  readonly #landlord: Landlord;
  readonly #signal: AbortSignal | undefined;
  /** Every tenant, in the order in which they are to be closed, last to first. */
  readonly #order = new Set<Tenant<V>>();
  readonly #stack: Stack;
  readonly #values = new Map<K, V>();
  readonly #live = new Map<K, Tenant<V>>();
  readonly #starting = new Map<K, Tenant<V>>();
  /** Those of the two above, and those that are still closing. */
  readonly #tenants = new Map<K, Set<Tenant<V>>>();
  readonly #abortStarts = (): void => {
    for (const { run } of this.#starting.values()) run.abort(this.#signal!.reason);
  };

  constructor(options?: OwnedOptions<V>) {
    const { close, force } = options ?? {};
    if (typeof options === "function") refuse("Pass the close function as { close }.");
    if (close !== undefined) expectFunction(close, "The close option");
    if (force !== undefined) expectFunction(force, "The force option");
    const grace = graceOf(options);
    this.#signal = signalOf(options) as AbortSignal | undefined;
    this.#landlord = { close, force, grace, holders: new WeakMap(), outcome: {} } as Landlord;
    this.#signal?.addEventListener("abort", this.#abortStarts);
    let remaining: Tenant<V>[] | undefined;
    this.#stack = { grace: Infinity, pop: () => (remaining ??= this.#stop()).pop() };
  }

  /** The live value, or else a new one. Concurrent callers share one start. */
  open(key: K, make: Make<V>): Promise<V> {
    if (this.#values.has(key)) return Promise.resolve(this.#values.get(key)!);
    return this.#starting.get(key)?.ready ?? this.replace(key, make);
  }

  /**
   * Builds a new value, then closes the old one, which stays if building fails. A start that is
   * still under way for this key is aborted.
   */
  replace(key: K, make: Make<V>): Promise<V> {
    try {
      if (this.#stack.begun) refuse("This OwnedMap or OwnedSlot is disposed. Use a new one.");
      throwIfAborted(this.#signal);
      const callback = expectFunction(make, "The make argument");
      const earlier = this.#starting.get(key);
      const tenant = this.#admit(key);
      earlier?.run.abort(abortError("The value was replaced while it was starting."));
      void this.#start(key, tenant, callback);
      return tenant.ready;
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Aborts the key's start, closes its value, and waits for both. False if it had neither. */
  async delete(key: K): Promise<boolean> {
    const had = this.#values.has(key) || this.#starting.has(key);
    const all = [...(this.#tenants.get(key) ?? [])];
    // A rollback may be that of a start, which then cannot be waited for. It ends by itself.
    const awaited = isRollingBack() ? all.filter((tenant) => tenant.hasArrived) : all;
    for (const tenant of all) this.#unlist(key, tenant);
    for (const tenant of awaited) tenant.claimed = true;
    for (const tenant of all) tenant.run.abort(abortError("The value was deleted."));
    await unwind(stackOf(Infinity, ...awaited));
    return had;
  }

  /** Aborts every start, then closes the values one at a time, newest first. */
  [Symbol.asyncDispose](): Promise<void> {
    return unwind(this.#stack, this.#landlord.outcome);
  }

  /** @internal */
  [GUARD](): Stack {
    return this.#stack;
  }

  /** The number of live values. Like all that reads the map, it leaves out those still starting. */
  get size(): number {
    return this.#values.size;
  }

  get(key: K): V | undefined {
    return this.#values.get(key);
  }

  has(key: K): boolean {
    return this.#values.has(key);
  }

  keys(): MapIterator<K> {
    return this.#values.keys();
  }

  values(): MapIterator<V> {
    return this.#values.values();
  }

  entries(): MapIterator<[K, V]> {
    return this.#values.entries();
  }

  [Symbol.iterator](): MapIterator<[K, V]> {
    return this.#values.entries();
  }

  forEach(callback: (value: V, key: K, map: OwnedMap<K, V>) => void, thisArg?: unknown): void {
    this.#values.forEach((value, key) => callback.call(thisArg, value, key, this));
  }

  /** Empties the map, aborts every start, and gives the tenants to close. */
  #stop(): Tenant<V>[] {
    this.#signal?.removeEventListener("abort", this.#abortStarts);
    const starting = [...this.#starting.values()];
    for (const map of [this.#values, this.#live, this.#starting]) map.clear();
    // A start may be using the values that are live.
    for (const tenant of starting) this.#moveToTop(tenant);
    for (const tenant of starting) tenant.claimed = true;
    for (const { run } of starting) run.abort(abortError("The map or slot was disposed."));
    return [...this.#order];
  }

  #admit(key: K): Tenant<V> {
    const tenants = this.#tenants.get(key) ?? new Set();
    const tenant: Tenant<V> = new Tenant(key, this.#landlord, (ended) => {
      this.#unlist(key, tenant);
      if (!ended) return;
      this.#order.delete(tenant);
      if (tenants.delete(tenant) && tenants.size === 0) this.#tenants.delete(key);
    });
    this.#tenants.set(key, tenants.add(tenant));
    this.#starting.set(key, tenant);
    this.#order.add(tenant);
    return tenant;
  }

  async #start(key: K, tenant: Tenant<V>, make: Callback): Promise<void> {
    const { run } = tenant;
    let value: V;
    try {
      value = await tenant.acquire(make);
      throwIfAborted(run);
    } catch (error) {
      const wasCalledOff = run.aborted;
      const failed = await this.#close(tenant, { error });
      return tenant.refuse((failed ?? { error }).error, wasCalledOff && !failed);
    }

    const old = this.#live.get(key);
    this.#starting.delete(key);
    this.#live.set(key, tenant);
    this.#values.set(key, value);
    this.#moveToTop(tenant);
    // Above the new one, so that a disposal of the map waits for it first.
    if (old) this.#moveToTop(old);
    const failed = old && (await this.#close(old));
    if (failed || run.aborted) tenant.refuse(failed ? failed.error : run.reason, !failed);
    else tenant.deliver(value);
  }

  /** Disposes a tenant that nobody has claimed. If that fails, gives its error on top of `thrown`. */
  async #close(tenant: Tenant<V>, thrown?: Thrown): Promise<Thrown | undefined> {
    try {
      if (!tenant.claimed) await tenant.close();
      return undefined;
    } catch (error) {
      return addError(thrown, error);
    }
  }

  #unlist(key: K, tenant: Tenant<V>): void {
    if (this.#starting.get(key) === tenant) this.#starting.delete(key);
    if (this.#live.get(key) !== tenant) return;
    this.#live.delete(key);
    this.#values.delete(key);
  }

  #moveToTop(tenant: Tenant<V>): void {
    if (this.#order.delete(tenant)) this.#order.add(tenant);
  }
}
