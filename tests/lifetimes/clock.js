// A virtual clock. A timer fires only once no microtask is left, as a real one does.
const { setTimeout: realSet, clearTimeout: realClear } = globalThis;

export const settle = () => new Promise(setImmediate);
export const sleep = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));
export const never = () => new Promise(() => {});

/**
 * Runs `action` until no timer is left, and gives its result. It throws if `action` has not ended by
 * then, or if a rejection went unhandled. `action` gets a function that tells the time.
 */
export async function simulate(action) {
  const timers = new Set();
  const unhandled = [];
  const note = (error) => unhandled.push(error);
  const listeners = process.listeners("unhandledRejection");
  let now = 0;
  let outcome;
  globalThis.setTimeout = (callback, ms, value) => {
    const timer = { at: now + ms, fire: () => callback(value) };
    timers.add(timer);
    return timer;
  };
  globalThis.clearTimeout = (timer) => timers.delete(timer) || realClear(timer);
  process.removeAllListeners("unhandledRejection").on("unhandledRejection", note);
  try {
    action(() => now).then(
      (value) => (outcome = { value }),
      (error) => (outcome = { error }),
    );
    for (await settle(); timers.size > 0; await settle()) {
      const next = [...timers].reduce((first, timer) => (timer.at < first.at ? timer : first));
      timers.delete(next);
      now = next.at;
      next.fire();
    }
  } finally {
    Object.assign(globalThis, { setTimeout: realSet, clearTimeout: realClear });
    process.off("unhandledRejection", note);
    for (const listener of listeners) process.on("unhandledRejection", listener);
  }
  if (!outcome) throw new Error("It hangs.");
  if ("error" in outcome) throw outcome.error;
  if (unhandled.length > 0) throw new Error("A rejection went unhandled.", { cause: unhandled[0] });
  return outcome.value;
}

/** Every error that can be reached from `error`, itself included. */
export function reachable(error, found = new Set()) {
  if (error === undefined || found.has(error)) return found;
  found.add(error);
  for (const inner of [error?.error, error?.suppressed, ...(error?.errors ?? [])]) {
    reachable(inner, found);
  }
  return found;
}

/** Wraps each case in `simulate`. */
export const simulated = (cases) =>
  Object.fromEntries(Object.entries(cases).map(([name, action]) => [name, () => simulate(action)]));
