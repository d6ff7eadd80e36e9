import { Arc, Box, PinData, err, init, initScope, pinnedDrop } from "pin-init";
import type { Bio, Status } from "../mq/bio.ts";
import type { DiskSettings } from "../mq/disk-info.ts";
import { BlockError } from "../mq/errors.ts";
import { GenDisk, type DiskTable } from "../mq/gen-disk.ts";
import type { Operations } from "../mq/operations.ts";
import type { Request } from "../mq/request.ts";
import { TagSet, type TagSetSize } from "../mq/tag-set.ts";

/** Driver data that says when it is dropped. */
class Probe extends PinData<{ readonly label: string; readonly onDrop: (label: string) => void }> {
  protected [pinnedDrop](): void {
    this.onDrop(this.label);
  }
}

export interface ManualData {
  request: Probe;
  queue: Probe;
  hctx: Probe;
}

/** A driver whose requests stay in flight until the test ends them. */
export class ManualDriver implements Operations<ManualData> {
  readonly table: DiskTable = new Map();
  readonly held: Request<ManualData>[] = [];
  readonly calls: string[] = [];
  readonly dropped: string[] = [];
  /** The label of the data that cannot be built. */
  failAt: string | undefined;
  requestsBuilt = 0;
  onDrop = (label: string) => void this.dropped.push(label);
  poll?: (hctx: Probe) => void;
  mapQueues?: (cpu: number, queues: number) => number;

  newRequestData() {
    return this.probe(`request ${this.requestsBuilt++}`);
  }

  initHctx(queueData: Probe, index: number) {
    return this.probe(`hctx ${index} of ${queueData.label}`);
  }

  queueRq(_hctx: Probe, request: Request<ManualData>, isLast: boolean): void {
    this.calls.push(isLast ? "queue last" : "queue");
    this.held.push(request.take());
  }

  commitRqs(): void {
    this.calls.push("commit");
  }

  complete(request: Request<ManualData>): void {
    this.calls.push("complete");
    request.end("ok").unwrap();
  }

  endOldest(status: Status = "ok"): void {
    this.held.shift()!.end(status).unwrap();
  }

  probe(label: string) {
    return initScope(() =>
      label === this.failAt
        ? err(new BlockError("ENOMEM", `No room for ${label}.`))
        : init(Probe, { label, onDrop: (dropped) => this.onDrop(dropped) }),
    );
  }

  tagSet(size: Partial<TagSetSize> = {}): Arc<TagSet<ManualData>> {
    return Arc.tryPinInit(TagSet.new<ManualData>(this, { queues: 1, depth: 2, ...size })).unwrap();
  }

  tryAdd(tagSet: Arc<TagSet<ManualData>>, chosen: Partial<DiskSettings> = {}) {
    const settings = { name: "a", blockSize: 512, capacity: 8192, ...chosen };
    return Box.tryAsyncPinInit(
      GenDisk.add(this.table, settings, tagSet, this.probe(settings.name)),
    );
  }

  /** A disk that has the only handle to its tag set. */
  async disk(size?: Partial<TagSetSize>): Promise<GenDisk<ManualData>> {
    using tagSet = this.tagSet(size);
    return (await this.tryAdd(tagSet)).unwrap();
  }
}

export const flush: Bio = { op: "flush" };
export const readAt = (offset: number, length = 512) =>
  ({ op: "read", offset, data: new Uint8Array(length) }) satisfies Bio;
