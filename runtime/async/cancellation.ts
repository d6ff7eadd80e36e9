import type { Signal } from "../core/protocol.js";

/**
 * An abort state that follows its parent until `close`. An `AbortController` and a listener cost
 * more than a whole run, so neither exists until something asks to be told.
 */
export class Cancellation implements Signal {
  /** Makes the reason. An `Error` is costly too, and most disposals have nobody to tell. */
  #why: (() => unknown) | undefined;
  #reason: [unknown] | undefined;
  #parent: Signal | undefined;
  #followParent: (() => void) | undefined;
  #listeners: Set<() => void> | undefined;

  constructor(parent: Signal | undefined) {
    this.#parent = parent;
  }

  get aborted(): boolean {
    const parent = this.#parent;
    if (parent?.aborted) this.abort(() => parent.reason);
    return !!this.#why;
  }

  get reason(): unknown {
    return this.aborted ? (this.#reason ??= [this.#why!()])[0] : undefined;
  }

  /** A real signal that follows this one. */
  newSignal(): AbortSignal {
    const controller = new AbortController();
    const abort = (): void => controller.abort(this.reason);
    if (this.aborted) abort();
    else this.addEventListener("abort", abort);
    return controller.signal;
  }

  abort(why: () => unknown): void {
    if (this.#why) return;
    this.#why = why;
    this.close();
    this.#listeners?.forEach((listener) => listener());
  }

  addEventListener(type: "abort", listener: () => void): void {
    if (!this.#followParent) {
      this.#parent?.addEventListener(type, (this.#followParent = () => void this.aborted));
    }
    (this.#listeners ??= new Set()).add(listener);
  }

  removeEventListener(_type: "abort", listener: () => void): void {
    this.#listeners?.delete(listener);
  }

  close(): void {
    if (this.#followParent) this.#parent?.removeEventListener("abort", this.#followParent);
    this.#parent = undefined;
  }
}

/** An argument for `abort`. */
export function abortError(message: string): () => Error {
  return () => Object.assign(new Error(message), { name: "AbortError" });
}
