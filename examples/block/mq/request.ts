import { Box, PinData, borrow, err, ok, pinInit, pinnedDrop, run, type Result } from "pin-init";
import type { Bio, Status } from "./bio.ts";
import type { DriverData } from "./driver-data.ts";

/** An I/O while it holds a tag. */
export interface Flight<D extends DriverData> {
  readonly bio: Bio;
  readonly operations: { complete(request: Request<D>): void };
  readonly finish: (status: Status) => void;
  references: number;
}

/** The storage of one request. It lives as long as its tag set. */
export class RequestSlot<D extends DriverData> extends PinData<{
  readonly queue: number;
  readonly tag: number;
  readonly data: D["request"];
  flight: Flight<D> | undefined;
}> {}

/**
 * A counted reference to a request in flight. If the last one is disposed before the request is
 * ended, the I/O fails.
 *
 * The count is in the request, not in an `Arc`, because the tag set has to make new references
 * without holding one itself.
 */
export class Request<D extends DriverData> extends PinData<{ readonly slot: RequestSlot<D> }> {
  #flight: Flight<D> | undefined;
  #status: Status = "EIO";

  /** A new reference to the request in `slot`. */
  static to<D extends DriverData>(slot: RequestSlot<D>, flight: Flight<D>): Request<D> {
    return Box.pinInit(
      pinInit(Request<D>, (self) => ({
        slot: borrow(slot),
        ...run(() => {
          self.#flight = flight;
          flight.references++;
        }),
      })),
    );
  }

  get bio(): Bio {
    return this.#live().bio;
  }

  /** The driver's data for this request. */
  get data(): D["request"] {
    this.#live();
    return this.slot.data;
  }

  /** A further reference, to be disposed on its own. */
  clone(): Request<D> {
    return Request.to(this.slot, this.#live());
  }

  /** Moves this reference into a new one, which outlives the `using` that holds this one. */
  take(): Request<D> {
    const taken = this.clone();
    this[Symbol.dispose]();
    return taken;
  }

  /** Hands this reference to the driver's `complete`, once the current call stack has unwound. */
  complete(): void {
    const { operations } = this.#live();
    const taken = this.take();
    queueMicrotask(() => {
      using request = taken;
      operations.complete(request);
    });
  }

  /** Ends the I/O and consumes this reference. While there are others, it changes nothing. */
  end(status: Status): Result<void, "shared"> {
    if (this.#live().references > 1) return err("shared");
    this.#status = status;
    this[Symbol.dispose]();
    return ok();
  }

  #live(): Flight<D> {
    if (this.#flight) return this.#flight;
    throw new TypeError(
      "This reference was ended, taken or disposed. To finish a request later, keep request.take().",
    );
  }

  protected [pinnedDrop](): void {
    const flight = this.#live();
    this.#flight = undefined;
    if (--flight.references === 0) flight.finish(this.#status);
  }
}
