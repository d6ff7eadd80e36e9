import { FAILURE, type Failure, type Thrown } from "./protocol.js";

export interface Suppressed extends Error {
  error: unknown;
  suppressed: unknown;
}

export function failure(error: unknown): Failure {
  return { [FAILURE]: true, error };
}

export function isFailure(thrown: unknown): thrown is Failure {
  return (thrown as Failure | undefined)?.[FAILURE] === true;
}

export function isSuppressed(thrown: unknown): thrown is Suppressed {
  return (thrown as Error | undefined)?.name === "SuppressedError";
}

/** A short text for a message. It never throws, since that would lose the error it describes. */
export function describe(value: unknown): string {
  try {
    if (typeof value === "function") return value.name || "a function";
    if (typeof value !== "object" || !value) return String(value);
    const { message, code } = value as { message?: unknown; code?: unknown };
    const { name } = value.constructor;
    const shown =
      name === "Object" ? JSON.stringify(value).slice(0, 200) : `an instance of ${name}`;
    return String(message || code || shown);
  } catch {
    return "an object";
  }
}

/** What to throw for an `err` that nobody handles. */
export function unhandled(error: unknown): Error {
  return error instanceof Error
    ? error
    : new Error(`Unhandled err: ${describe(error)}. Check .ok on a Result from a try… form.`, {
        cause: error,
      });
}

/** Keeps a `Failure` from reaching code that is not a home. */
export function asThrown(thrown: unknown): unknown {
  return isFailure(thrown) ? unhandled(thrown.error) : thrown;
}

/** Adds a clean-up's error to what was thrown before it, nested as `using` nests them. */
export function addError(earlier: Thrown | undefined, error: unknown): Thrown {
  if (!earlier) return { error };
  const suppressed = isFailure(earlier.error) ? earlier.error.error : earlier.error;
  let first = suppressed;
  while (isSuppressed(first)) first = first.suppressed;
  const message = `${describe(first)} (then a clean-up failed: ${describe(error)})`;
  return {
    error:
      typeof SuppressedError === "function"
        ? new SuppressedError(error, suppressed, message)
        : Object.assign(new Error(message), { name: "SuppressedError", error, suppressed }),
  };
}
