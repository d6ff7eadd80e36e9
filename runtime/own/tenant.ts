import { abortError, report, type Outcome } from "../async/run.js";
import type { Cleanup } from "../async/unwind.js";
import { isInitializer, refuse, throwIfAborted } from "../core/checks.js";
import { describe } from "../core/errors.js";
import { disposerOf, dropEventually, isDisposable } from "../core/ownership.js";
import type { Callback } from "../core/protocol.js";
import { AsyncOwner } from "./async-owner.js";
import { hasDeparted, watch } from "./departure.js";
import { Holdings } from "./holdings.js";

function expectOwnable(source: unknown): unknown {
  if (source === null || source === undefined || isInitializer(source) || isDisposable(source))
    return source;
  return refuse(
    `${describe(source)} has no dispose method. Give the map or slot a { close } option.`,
    source,
  );
}

/** What the tenants of one map have in common. */
export interface Landlord {
  readonly grace: number;
  readonly close: Callback | undefined;
  readonly force: Callback | undefined;
  readonly holders: WeakMap<object, Set<Tenant<unknown>>>;
  /** Errors that have no caller to go to, until the map's disposal. */
  readonly outcome: Outcome;
}

/** The life of one value of an `OwnedMap`, from the call of `make` until it is closed. */
export class Tenant<V> implements Cleanup {
  readonly run: Holdings = new Holdings();
  /** What the callers of `open` or `replace` get. */
  readonly ready: Promise<V>;
  /** Aborts or closes, once. */
  readonly close: () => Promise<void>;
  /** Set by whoever takes on closing it, and so hears of the errors. */
  claimed = false;
  hasArrived = false;
  readonly #landlord: Landlord;
  readonly #owner: AsyncOwner;
  #resolve!: (value: V) => void;
  #reject!: (error: unknown) => void;

  /** `onClose` is told when closing begins and ends. */
  constructor(key: unknown, landlord: Landlord, onClose: (ended: boolean) => void) {
    this.#landlord = landlord;
    this.#owner = new AsyncOwner(this.run, landlord.grace);
    Object.assign(this.run, { name: () => key, watch: onClose });
    this.close = this.#owner[Symbol.asyncDispose];
    this.ready = new Promise((...settle) => ([this.#resolve, this.#reject] = settle));
  }

  async acquire(make: Callback): Promise<V> {
    const { close, force } = this.#landlord;
    const owner = this.#owner;
    throwIfAborted(this.run);
    // Owned before `make` is called, so that a disposal from inside it waits for what it gives.
    let provide!: (source: unknown) => void;
    const source = new Promise((resolve) => (provide = resolve));
    const arrival = owner.own(source, (value) => this.#drop(value), force) as Promise<V>;
    const made = (async () => make(owner.signal))();
    provide(made.then((given) => this.#share(close ? given : expectOwnable(given))));
    const value = this.#share(await arrival);
    this.hasArrived = true;
    if (hasDeparted(value, disposerOf(value)))
      throw abortError("The value was disposed while it was starting.");
    return value;
  }

  /** Counts this tenant among those that hold `value`, as when `replace` gives the live one again. */
  #share<T>(value: T): T {
    const { holders } = this.#landlord;
    if (Object(value) !== value || isInitializer(value)) return value;
    if (!holders.has(value as object)) {
      const all = new Set<Tenant<unknown>>();
      holders.set(value as object, all);
      watch(value, disposerOf(value), Tenant.#tell.bind(undefined, all));
    }
    holders.get(value as object)!.add(this as Tenant<unknown>);
    return value;
  }

  /** The last holder closes it. */
  #drop(value: unknown): unknown {
    const { holders, close = dropEventually } = this.#landlord;
    const all = holders.get(value as object);
    all?.delete(this as Tenant<unknown>);
    return all?.size ? undefined : close(value);
  }

  static #tell(holders: ReadonlySet<Tenant<unknown>>, ended: boolean): void {
    for (const tenant of holders) if (tenant.hasArrived) tenant.#follow(ended);
  }

  /** The value is disposing itself. Whoever began that waits for it, and hears of its errors. */
  #follow(ended: boolean): void {
    if (this.run.begun) return;
    this.run.watch!(false);
    this.run.abort();
    if (ended) this.close().catch((error: unknown) => report(this.#landlord.outcome, error));
  }

  deliver(value: V): void {
    this.#resolve(value);
    // As something in flight, so that a disposal in this tick does not hand them a closed value.
    void this.#owner.own(this.ready.then(() => null));
  }

  /** `isExpected` is for a start that was called off, which nobody needs to hear of. */
  refuse(error: unknown, isExpected: boolean): void {
    if (isExpected) this.ready.catch(() => {});
    this.#reject(error);
  }
}
