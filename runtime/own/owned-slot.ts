import { GUARD } from "../core/protocol.js";
import type { Make } from "../types/own.js";
import { OwnedMap, type OwnedOptions } from "./owned-map.js";

const KEY = "value";

/**
 * Owns at most one value, for reconnects and restarts: an `OwnedMap` with one key. Disposal is final.
 *
 * @example
 * await using upstream = new OwnedSlot<Connection>();
 * await upstream.replace((signal) => connect(url, { signal }));
 */
export class OwnedSlot<V> implements AsyncDisposable {
  readonly #map: OwnedMap<typeof KEY, V>;

  constructor(options?: OwnedOptions<V>) {
    this.#map = new OwnedMap(options);
  }

  /** The live value. */
  get value(): V | undefined {
    return this.#map.get(KEY);
  }

  /** The live value, or else a new one. Concurrent callers share one start. */
  open(make: Make<V>): Promise<V> {
    return this.#map.open(KEY, make);
  }

  /** Builds a new value, then closes the old one, which stays if building fails. */
  replace(make: Make<V>): Promise<V> {
    return this.#map.replace(KEY, make);
  }

  /** Aborts a start, closes the value, and waits for both. The slot can be opened again. */
  async clear(): Promise<void> {
    await this.#map.delete(KEY);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#map[Symbol.asyncDispose]();
  }

  /** @internal */
  [GUARD](): unknown {
    return this.#map[GUARD]();
  }
}
