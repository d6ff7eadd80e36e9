import { addError, errorIn, peek } from "../core/errors.js";
import type { Signal, Thrown } from "../core/protocol.js";

export const DISPOSED = "The owner is disposed.";

/**
 * The abort state of a run or an owner. It holds what will be reported, which is the first failure
 * in time and every clean-up's error.
 * It is no `AbortSignal`, since one of those costs more than a whole run.
 */
export class Run implements Signal {
  declare aborted: boolean;
  declare thrown: Thrown | undefined;
  /** Stops following the parent. */
  declare readonly close?: () => void;
  #reason: unknown;
  #listeners: Set<() => void> | undefined;
  /** The layers of errors that have been looked at. A chain may come twice, or be a circle. */
  declare known: Set<unknown> | undefined;

  constructor(parent?: Signal) {
    this.aborted = false;
    if (!parent) return;
    const follow = (): unknown => fail(this, parent.reason);
    this.close = () => parent.removeEventListener("abort", follow);
    if (parent.aborted) follow();
    else parent.addEventListener("abort", follow);
  }

  // Made when it is asked for, because most disposals have nobody to tell.
  get reason(): unknown {
    return (this.#reason ??= abortError(DISPOSED));
  }

  /** Aborts with no failure to report, as a disposal does. */
  abort(reason?: unknown): void {
    if (this.aborted) return;
    this.aborted = true;
    this.#reason = reason;
    this.close?.();
    this.#listeners?.forEach((listener) => listener());
  }

  addEventListener(_type: "abort", listener: () => void): void {
    if (this.aborted) listener();
    else (this.#listeners ??= new Set()).add(listener);
  }

  removeEventListener(_type: "abort", listener: () => void): void {
    this.#listeners?.delete(listener);
  }
}

/** Aborts for the first failure. A later one is an echo, but its clean-ups' errors are news. */
export function fail(run: Run, error: unknown): unknown {
  if (!run.aborted) run.thrown = { error };
  run.abort(errorIn(error));
  const errors: unknown[] = [];
  while (
    error !== run.reason &&
    peek(error, "name") === "SuppressedError" &&
    !(run.known ??= new Set()).has(error)
  ) {
    run.known.add(error);
    errors.push(peek(error, "error"));
    error = peek(error, "suppressed");
  }
  for (error of errors.reverse()) report(run, error);
  return run.reason;
}

/** Where the errors of clean-ups gather. */
export interface Outcome {
  thrown?: Thrown | undefined;
  /** If nobody waits for the outcome any more: the list in an error that has been thrown. */
  errors?: unknown[];
}

export function report(outcome: Outcome, error: unknown): void {
  if (outcome.errors) outcome.errors.push(error);
  else outcome.thrown = addError(outcome.thrown, error);
}

/** A real signal that follows `run`. */
export function newSignal(run: Run): AbortSignal {
  const controller = new AbortController();
  run.addEventListener("abort", () => controller.abort(run.reason));
  return controller.signal;
}

export function abortError(message: string): Error {
  return Object.assign(new Error(message), { name: "AbortError" });
}
