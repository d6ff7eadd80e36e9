import { PinData, borrow, from, init, pinInit, tryPinInit, type PinInit } from "pin-init";
import type { Bio } from "../mq/bio.ts";
import { inRange, type BlockError } from "../mq/errors.ts";
import type { Operations } from "../mq/operations.ts";
import type { Request } from "../mq/request.ts";
import { PageStore } from "./page-store.ts";
import { parseCompletion, type Completion, type NullParameters } from "./parameters.ts";

const MAX_DELAY_MS = 60_000;

export interface NullData {
  request: RequestTimer;
  queue: Medium;
  hctx: Doorbell;
}

/** What one disk stores, and how fast it pretends to be. */
export class Medium extends PinData<{
  readonly completion: Completion;
  readonly delayMs: number;
  readonly store: PageStore | undefined;
}> {
  static new(parameters: NullParameters): PinInit<Medium, BlockError> {
    return tryPinInit(Medium, {
      completion: from(parseCompletion(parameters.completion)),
      delayMs: from(inRange("The delay in milliseconds", parameters.delayMs, 0, MAX_DELAY_MS)),
      store: parameters.memoryBacked ? from(PageStore.new()) : undefined,
    });
  }

  transfer(bio: Bio): void {
    if (bio.op === "write") this.store?.write(bio.offset, bio.data);
    else if (bio.op === "discard") this.store?.discard(bio.offset, bio.length);
    else if (bio.op === "read" && this.store) this.store.read(bio.offset, bio.data);
    else if (bio.op === "read") bio.data.fill(0);
  }
}

/** Holds the driver's reference to a request until its time is up. */
class RequestTimer extends PinData<{ request: Request<NullData> | undefined }> {
  // Made once with the request, like the timer that Linux embeds in it.
  readonly #expire = () => {
    this.request?.complete();
    this.request = undefined;
  };

  start(request: Request<NullData>, delayMs: number): void {
    this.request = request;
    setTimeout(this.#expire, delayMs);
  }
}

/** Collects the requests of a batch, to complete them in one turn of the event loop. */
class Doorbell extends PinData<{ readonly medium: Medium; readonly held: Request<NullData>[] }> {
  ring(): void {
    const batch = this.held.splice(0);
    if (batch.length > 0) setImmediate(() => batch.forEach((request) => request.complete()));
  }
}

export const nullOperations: Operations<NullData> = {
  newRequestData: () => init(RequestTimer, { request: undefined }),

  initHctx: (medium) => pinInit(Doorbell, { medium: borrow(medium), held: [] }),

  queueRq(doorbell, request, isLast) {
    const { medium } = doorbell;
    medium.transfer(request.bio);
    if (medium.completion === "inline") request.end("ok");
    else if (medium.completion === "timer") request.data.start(request.take(), medium.delayMs);
    else doorbell.held.push(request.take());
    if (isLast) doorbell.ring();
  },

  commitRqs: (doorbell) => doorbell.ring(),

  complete(request) {
    // If someone has looked the tag up and still holds the request, ending it is left to them.
    request.end("ok");
  },
};
