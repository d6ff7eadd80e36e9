import type { Cleanup } from "../async/cleanup-stack.js";
import type { Report } from "../async/deadline.js";
import { watchDisposal } from "./departure.js";
import { Holdings } from "./holdings.js";

/** The life of one value of an `OwnedMap`, from the call of `make` until it is closed. */
export class Tenant<V> extends Holdings {
  readonly key: unknown;
  /** What the callers of `open` or `replace` get. */
  readonly ready: Promise<V>;
  /** Its place among the map's clean-ups. */
  readonly place: Cleanup = { close: () => this.dispose() };
  /** Set by whoever takes on disposing it, and so hears of the errors. */
  claimed = false;
  #resolve!: (value: V) => void;
  #reject!: (error: unknown) => void;
  #delivery: Promise<unknown> | undefined;

  constructor(key: unknown, grace: number | undefined) {
    super(grace);
    this.key = key;
    this.ready = new Promise((...settle) => ([this.#resolve, this.#reject] = settle));
  }

  deliver(value: V): void {
    this.#resolve(value);
    // The callers get the value first, or a disposal in this tick would hand them a closed one.
    this.#delivery = this.ready.then(() => (this.#delivery = undefined));
  }

  /** `isExpected` is for a start that was called off, which nobody needs to hear of. */
  refuse(error: unknown, isExpected: boolean): void {
    if (isExpected) this.ready.catch(() => {});
    this.#reject(error);
  }

  override keep(cleanup: Cleanup, isLate?: boolean, late?: Report, mayWait?: boolean): unknown {
    const kept = super.keep(cleanup, isLate, late, mayWait);
    watchDisposal(cleanup.value, () => void (this.begun || this.dispose()));
    return kept;
  }

  override busy(): Promise<unknown> | undefined {
    return super.busy() ?? this.#delivery;
  }

  override nameOf(): unknown {
    return this.key;
  }
}
