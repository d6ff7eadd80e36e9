import { dropEventually } from "./ownership.js";

/** The disposal whose clean-up is being called right now. */
export let calling: Once | undefined;

/**
 * An async disposal: it happens once, and whoever asks again waits for its end.
 * Invariant: it never waits for itself, as far as the call stack shows who asks.
 */
export class Once {
  declare begun: boolean | undefined;
  declare ended: boolean | undefined;
  /** The disposal that waits for this one. */
  declare caller: Once | undefined;
  /** Ends the wait of those who asked again. */
  declare wake: (() => void) | undefined;
  declare awaited: Promise<void> | undefined;

  /** True the first time only. That caller does the work, and calls `end`. */
  begin(): boolean {
    if (this.begun) return false;
    this.caller ??= calling;
    return (this.begun = true);
  }

  end(): void {
    this.ended = true;
    this.caller = undefined;
    this.wake?.();
  }

  /** Whether this waits for the clean-up that is being called right now. */
  isReentered(): boolean {
    let once = calling;
    while (once && once !== this) once = once.caller;
    return !!once;
  }

  async wait(): Promise<void> {
    if (this.ended || this.isReentered()) return;
    this.caller ??= calling;
    await (this.awaited ??= new Promise((resolve) => (this.wake = resolve)));
  }

  /** Calls a clean-up as part of this. */
  call<A>(cleanup: (argument: A) => unknown, argument: A): unknown {
    const outer = calling;
    calling = this; // oxlint-disable-line no-this-alias
    try {
      return cleanup(argument);
    } finally {
      calling = outer;
    }
  }

  /** The whole of a disposal that has one value to drop. */
  async drop(value: unknown): Promise<void> {
    if (!this.begin()) return this.wait();
    try {
      await this.call(dropEventually, value);
    } finally {
      this.end();
    }
  }
}
