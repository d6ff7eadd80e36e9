import type { PinInit } from "pin-init";
import type { DriverData } from "./driver-data.ts";
import type { BlockError } from "./errors.ts";
import type { Request } from "./request.ts";

/**
 * What a driver implements. A `Request` argument is disposed when the call returns: to finish the
 * I/O later, keep `request.take()`.
 */
export interface Operations<D extends DriverData> {
  newRequestData(): PinInit<D["request"], BlockError>;

  /** `queueData` outlives what this builds, which may therefore borrow it. */
  initHctx(queueData: D["queue"], index: number): PinInit<D["hctx"], BlockError>;

  /** Starts a request. Unless `isLast`, the driver may hold it back to start several at once. */
  queueRq(hctx: D["hctx"], request: Request<D>, isLast: boolean): void;

  /** Starts what was held back: the batch ended without a request that `isLast`. */
  commitRqs(hctx: D["hctx"]): void;

  /** Ends a request on which the driver called `complete()`. */
  complete(request: Request<D>): void;

  /** For a device with no interrupts: called every turn of the event loop while it has work. */
  poll?(hctx: D["hctx"]): void;

  /** The hardware queue for a submitting CPU. The default is `cpu % queues`. */
  mapQueues?(cpu: number, queues: number): number;
}
