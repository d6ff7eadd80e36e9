import { PinData, from, pinInitArrayFromFn, tryPinInit } from "pin-init";
import type { OwnedArray, PinInit } from "pin-init";
import type { BlockError } from "./errors.ts";
import type { DriverData } from "./driver-data.ts";
import type { Operations } from "./operations.ts";
import { RequestSlot } from "./request.ts";

/** The requests of one hardware queue, which every disk of the tag set competes for. */
export class Tags<D extends DriverData> extends PinData<{
  readonly slots: OwnedArray<RequestSlot<D>>;
  readonly free: RequestSlot<D>[];
}> {
  readonly #waiting: ((slot: RequestSlot<D>) => void)[] = [];

  static new<D extends DriverData>(
    operations: Operations<D>,
    queue: number,
    depth: number,
  ): PinInit<Tags<D>, BlockError> {
    const slot = (tag: number) =>
      tryPinInit(RequestSlot<D>, {
        queue,
        tag,
        data: from(operations.newRequestData()),
        flight: undefined,
      });
    return tryPinInit(Tags<D>, (self) => ({
      slots: from(pinInitArrayFromFn(depth, slot)),
      free: self.slots.toReversed(),
    }));
  }

  /** A free slot or, if the queue is full, a promise for one. First come, first served. */
  acquire(): RequestSlot<D> | Promise<RequestSlot<D>> {
    return this.free.pop() ?? new Promise((resolve) => this.#waiting.push(resolve));
  }

  release(slot: RequestSlot<D>): void {
    slot.flight = undefined;
    const waiter = this.#waiting.shift();
    if (waiter) waiter(slot);
    else this.free.push(slot);
  }
}
