import { nodeRelease } from "../../../scripts/node-releases.js";

/** Runs before the workers start, so that no two of them install into one folder. */
export function setup() {
  for (const major of [22, 24]) nodeRelease(major);
}
