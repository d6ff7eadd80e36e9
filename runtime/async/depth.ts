/** Beyond this many disposals inside one another, the next goes on from an empty call stack. */
const MAX_DEPTH = 64;
let depth = 0;

/** Starts an async disposal, which is told whether it has to wait a tick before it goes on. */
export function descend<A>(
  dispose: (subject: A, isTooDeep: boolean) => Promise<void>,
  subject: A,
): Promise<void> {
  try {
    return dispose(subject, depth++ > MAX_DEPTH);
  } finally {
    depth--;
  }
}
