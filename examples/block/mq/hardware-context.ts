import { setImmediate as nextTurn } from "node:timers/promises";
import { PinData, borrow, from, tryPinInit, type PinInit } from "pin-init";
import type { Bio, Status } from "./bio.ts";
import type { BlockError } from "./errors.ts";
import type { DriverData } from "./driver-data.ts";
import type { Operations } from "./operations.ts";
import { Request, type Flight, type RequestSlot } from "./request.ts";
import type { TagSet } from "./tag-set.ts";
import type { Tags } from "./tags.ts";

/** One disk's way into one hardware queue. */
export class HardwareContext<D extends DriverData> extends PinData<{
  readonly operations: Operations<D>;
  readonly tags: Tags<D>;
  readonly data: D["hctx"];
}> {
  /** The I/Os that hold a tag or wait for one. */
  readonly #unfinished = new Set<Promise<Status>>();
  #uncommitted = false;

  static new<D extends DriverData>(
    tagSet: TagSet<D>,
    queueData: D["queue"],
    index: number,
  ): PinInit<HardwareContext<D>, BlockError> {
    return tryPinInit(HardwareContext<D>, {
      operations: tagSet.operations,
      tags: borrow(tagSet.queues[index]!),
      data: from(tagSet.operations.initHctx(queueData, index)),
    });
  }

  /** Passes `bio` to the driver: before this returns, if a tag is free. */
  async run(bio: Bio, isLast: boolean): Promise<Status> {
    let resolve: (status: Status) => void;
    const ended = new Promise<Status>((settle) => (resolve = settle));
    this.#unfinished.add(ended);

    const acquired = this.tags.acquire();
    const mustWait = acquired instanceof Promise;
    const slot = mustWait ? await acquired : acquired;
    const finish = (status: Status) => {
      this.#unfinished.delete(ended);
      this.tags.release(slot);
      resolve(status);
    };
    // After a wait its batch is over, so no other request would follow this one.
    const flight = { bio, operations: this.operations, finish, references: 0 };
    this.#dispatch(slot, flight, isLast || mustWait);

    while (this.operations.poll && this.#unfinished.has(ended)) {
      this.operations.poll(this.data);
      await nextTurn();
    }
    return ended;
  }

  /** Ends a batch whose last request may not have reached the driver. */
  commit(): void {
    if (!this.#uncommitted) return;
    this.#uncommitted = false;
    this.operations.commitRqs(this.data);
  }

  async drain(): Promise<void> {
    await Promise.all(this.#unfinished);
  }

  #dispatch(slot: RequestSlot<D>, flight: Flight<D>, isLast: boolean): void {
    slot.flight = flight;
    // If the driver throws, or forgets the request, this fails the I/O and frees the tag.
    using request = Request.to(slot, flight);
    this.operations.queueRq(this.data, request, isLast);
    this.#uncommitted = !isLast;
  }
}
