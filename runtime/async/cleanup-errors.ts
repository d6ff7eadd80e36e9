import { addError, isSuppressed } from "../core/errors.js";
import type { Thrown } from "../core/protocol.js";

/**
 * Adds to `reported` the clean-up errors nested in `outranked`, whose own cause is dropped: once a
 * run is aborted with `reason`, a further failure is an echo of that, but a failed clean-up is news.
 */
export function keepCleanupErrors(reported: Thrown, outranked: unknown, reason: unknown): Thrown {
  const errors: unknown[] = [];
  for (let layer = outranked; layer !== reason && isSuppressed(layer); layer = layer.suppressed) {
    errors.push(layer.error);
  }
  return errors.reduceRight<Thrown>(addError, reported);
}
