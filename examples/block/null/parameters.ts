import { ok, type Result } from "pin-init";
import type { DiskSettings } from "../mq/disk-info.ts";
import { invalid, type BlockError } from "../mq/errors.ts";
import type { TagSetSize } from "../mq/tag-set.ts";

const COMPLETIONS = ["inline", "deferred", "timer"] as const;
export type Completion = (typeof COMPLETIONS)[number];

export interface NullParameters extends DiskSettings, TagSetSize {
  /** Whether writes are kept. If not, they are discarded and reads give zeroes. */
  readonly memoryBacked: boolean;
  /** Requests end inside `queueRq`, on the next turn of the event loop, or after `delayMs`. */
  readonly completion: Completion;
  readonly delayMs: number;
}

export const defaults: NullParameters = {
  name: "nullb0",
  blockSize: 512,
  capacity: 64 * 2 ** 20,
  queues: 2,
  depth: 32,
  memoryBacked: true,
  completion: "deferred",
  delayMs: 1,
};

export function parseCompletion(text: string): Result<Completion, BlockError> {
  const completion = COMPLETIONS.find((known) => known === text);
  if (completion) return ok(completion);
  return invalid(`The completion must be one of ${COMPLETIONS.join(", ")}, got "${text}".`);
}
