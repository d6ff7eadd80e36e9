import type { Signal } from "../core/protocol.js";

/**
 * The abort state of one run. It follows its parent until `close`. An `AbortController` and a
 * listener cost more than a whole run, so neither exists until something asks to be told.
 */
export class Cancellation implements Signal {
  reason: unknown = undefined;
  #aborted = false;
  #parent: Signal | undefined;
  #followParent: (() => void) | undefined;
  #listeners: Set<() => void> | undefined;
  #signal: AbortSignal | undefined;

  constructor(parent: Signal | undefined) {
    this.#parent = parent;
  }

  get aborted(): boolean {
    if (this.#parent?.aborted) this.abort(this.#parent.reason);
    return this.#aborted;
  }

  get signal(): AbortSignal {
    if (!this.#signal) {
      const controller = new AbortController();
      this.#signal = controller.signal;
      if (this.aborted) controller.abort(this.reason);
      else this.addEventListener("abort", () => controller.abort(this.reason));
    }
    return this.#signal;
  }

  abort(reason: unknown): void {
    if (this.#aborted) return;
    this.#aborted = true;
    this.reason = reason;
    for (const listener of this.#listeners ?? []) listener();
  }

  addEventListener(_type: "abort", listener: () => void): void {
    const parent = this.#parent;
    if (parent && !this.#followParent) {
      this.#followParent = () => this.abort(parent.reason);
      parent.addEventListener("abort", this.#followParent);
    }
    (this.#listeners ??= new Set()).add(listener);
  }

  removeEventListener(_type: "abort", listener: () => void): void {
    this.#listeners?.delete(listener);
  }

  close(): void {
    if (this.#followParent) this.#parent?.removeEventListener("abort", this.#followParent);
    this.#parent = this.#followParent = this.#listeners = undefined;
  }
}

export function abortError(message: string): Error {
  return Object.assign(new Error(message), { name: "AbortError" });
}
