// Anything can be thrown, even a revoked Proxy. What looks at a thrown value never throws itself,
// since that would stop a rollback or lose the error.
import { FAILURE, type Failure, type Thrown, type Unchecked } from "./protocol.js";

/** `value[key]`, or nothing if reading it throws. */
export function peek(value: unknown, key: PropertyKey): unknown {
  try {
    return (value as Unchecked)?.[key];
  } catch {
    return undefined;
  }
}

export function failure(error: unknown): Failure {
  return { [FAILURE]: true, error, unhandled };
}

export function isFailure(thrown: unknown): thrown is Failure {
  return peek(thrown, FAILURE) === true;
}

/** The error of an `err`, and anything else as it is. */
export function errorIn(thrown: unknown): unknown {
  return isFailure(thrown) ? thrown.error : thrown;
}

/** A short text for a message. */
export function describe(value: unknown): string {
  try {
    return String(
      Object(value) !== value
        ? value
        : (typeof value === "function" && value.name) ||
            (value as Error).message ||
            (value as Unchecked)!.code ||
            (value!.constructor.name === "Object"
              ? JSON.stringify(value).slice(0, 200)
              : `an instance of ${value!.constructor.name}`),
    );
  } catch {
    return "an object";
  }
}

/** What to throw for an `err` that nobody handles. */
export function unhandled(error: unknown): Error {
  return error instanceof Error
    ? error
    : new Error(`Unhandled err: ${describe(error)}. Use a try… form.`, {
        cause: error,
      });
}

/** Keeps a `Failure` from reaching code that is not a home. */
export function asThrown(thrown: unknown): unknown {
  return isFailure(thrown) ? (thrown.unhandled?.(thrown.error) ?? thrown.error) : thrown;
}

const THEN = " (then a clean-up failed: ";

/** Adds a clean-up's error to what was thrown before it, nested as `using` nests them. */
export function addError(earlier: Thrown | undefined, error: unknown): Thrown {
  if (!earlier) return { error };
  const suppressed = errorIn(earlier.error);
  // A message of ours starts with the first cause. So a long chain is neither walked nor repeated.
  const message = `${describe(suppressed).split(THEN)[0]}${THEN}${describe(error).split(THEN)[0]})`;
  return {
    error:
      typeof SuppressedError === "function"
        ? new SuppressedError(error, suppressed, message)
        : Object.assign(new Error(message), { name: "SuppressedError", error, suppressed }),
  };
}

export function raise(error: unknown): never {
  throw error;
}
