import { PinData, from, pinInitArrayFromFn, run, tryPinInit } from "pin-init";
import type { OwnedArray, PinInit } from "pin-init";
import { inRange, type BlockError } from "./errors.ts";
import type { DriverData } from "./driver-data.ts";
import type { Operations } from "./operations.ts";
import { Request } from "./request.ts";
import { Tags } from "./tags.ts";

const MAX_QUEUES = 64;
const MAX_DEPTH = 4096;

export interface TagSetSize {
  readonly queues: number;
  readonly depth: number;
}

/** Every request that a driver can have in flight, allocated once. Disks share it in an `Arc`. */
export class TagSet<D extends DriverData> extends PinData<{
  readonly operations: Operations<D>;
  readonly depth: number;
  readonly queues: OwnedArray<Tags<D>>;
}> {
  static new<D extends DriverData>(
    operations: Operations<D>,
    size: TagSetSize,
  ): PinInit<TagSet<D>, BlockError> {
    return tryPinInit(TagSet<D>, (self) => ({
      operations,
      depth: from(inRange("The queue depth", size.depth, 1, MAX_DEPTH)),
      ...run(() => inRange("The number of queues", size.queues, 1, MAX_QUEUES)),
      queues: from(pinInitArrayFromFn(size.queues, (i) => Tags.new(operations, i, self.depth))),
    }));
  }

  get tagsInUse(): number {
    return this.queues.reduce((sum, tags) => sum + this.depth - tags.free.length, 0);
  }

  /** A new reference to the request that holds `tag`, while it is in flight. */
  request(queue: number, tag: number): Request<D> | undefined {
    const slot = this.queues[queue]?.slots[tag];
    return slot?.flight && Request.to(slot, slot.flight);
  }
}
