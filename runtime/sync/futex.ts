// A lock in one 32-bit word of memory that threads share. Threads may run different releases, or
// C, so these values keep their meaning.
import type { Signal } from "../core/protocol.js";

export const UNLOCKED = 0;
export const LOCKED = 1;
/** Locked, and someone may be asleep on the word. */
export const CONTENDED = 2;
export const DISPOSED = 3;

/** Takes the lock if it is free. Returns the state that it found. */
export function tryAcquire(word: Int32Array): number {
  return Atomics.compareExchange(word, 0, UNLOCKED, LOCKED);
}

/** Asks the holder for a wake-up. If there is none by now, the sleep that follows ends at once. */
export function markContended(word: Int32Array): void {
  Atomics.compareExchange(word, 0, LOCKED, CONTENDED);
}

export function release(word: Int32Array): void {
  if (Atomics.compareExchange(word, 0, LOCKED, UNLOCKED) !== CONTENDED) return;
  Atomics.compareExchange(word, 0, CONTENDED, UNLOCKED);
  // All of them: a lone wake-up could go to a task that has aborted, or whose thread is blocked.
  Atomics.notify(word, 0);
}

export function poison(word: Int32Array): void {
  Atomics.store(word, 0, DISPOSED);
  Atomics.notify(word, 0);
}

export function isShared(word: Int32Array): boolean {
  return word.buffer[Symbol.toStringTag] === "SharedArrayBuffer";
}

const POLL_MS = 1;
const RECHECK_MS = 1000;

/** Resolves once it is worth trying again, or `signal` has aborted. */
export function sleepAsync(word: Int32Array, signal: Signal | undefined): Promise<void> {
  const canWait = isShared(word) && (Atomics as Partial<Atomics>).waitAsync !== undefined;
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    // A timer in any case, because `waitAsync` alone does not keep a Node thread running.
    const timer = setTimeout(wake, canWait ? RECHECK_MS : POLL_MS);
    signal?.addEventListener("abort", wake);
    if (canWait)
      void Promise.resolve(Atomics.waitAsync(word, 0, CONTENDED, RECHECK_MS).value).then(wake);
  });
}
