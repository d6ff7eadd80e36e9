import {
  AsyncPinData,
  asyncPinInit,
  defer,
  err,
  from,
  ok,
  pinInitArrayFromFn,
  run,
} from "pin-init";
import type { Arc, AsyncPinInit, OwnedArray, PinInit, Result } from "pin-init";
import { refusal, type Bio, type Status } from "./bio.ts";
import { DiskInfo, type DiskSettings } from "./disk-info.ts";
import { BlockError } from "./errors.ts";
import { HardwareContext } from "./hardware-context.ts";
import type { DriverData } from "./driver-data.ts";
import type { TagSet } from "./tag-set.ts";

/** A disk as its users see it, whatever its driver. */
export interface Disk extends DiskSettings {
  submit(bio: Bio, cpu?: number): Promise<Status>;
}

/** The disks that are added, by name. */
export type DiskTable = Map<string, Disk>;

/** A disk that is in a `DiskTable`. There is no other kind, so its settings cannot change. */
export class GenDisk<D extends DriverData>
  extends AsyncPinData<{
    readonly info: Readonly<DiskInfo>;
    readonly tagSet: Arc<TagSet<D>>;
    readonly queueData: D["queue"];
    readonly contexts: OwnedArray<HardwareContext<D>>;
  }>
  implements Disk
{
  #closing = false;

  static add<D extends DriverData>(
    table: DiskTable,
    settings: DiskSettings,
    tagSet: Arc<TagSet<D>>,
    queueData: PinInit<D["queue"], BlockError>,
  ): AsyncPinInit<GenDisk<D>, BlockError> {
    // Rollback and disposal both read this from the bottom up.
    return asyncPinInit(GenDisk<D>, (self) => ({
      info: from(DiskInfo.new(settings)),
      tagSet: from(tagSet.clone()),
      queueData: from(queueData),
      contexts: from(
        pinInitArrayFromFn(self.tagSet.value.queues.length, (index) =>
          HardwareContext.new(self.tagSet.value, self.queueData, index),
        ),
      ),
      ...run(() => publish(table, self)),
      ...defer(() => table.delete(self.name)),
      ...defer(() => self.#drain()),
    }));
  }

  get name(): string {
    return this.info.name;
  }

  get blockSize(): number {
    return this.info.blockSize;
  }

  get capacity(): number {
    return Number(this.info.blocks) * this.info.blockSize;
  }

  /** Runs one I/O, waiting for a tag if the queue is full. Rejects only if the driver throws. */
  async submit(bio: Bio, cpu = 0): Promise<Status> {
    const [status] = await this.submitBatch([bio], cpu);
    return status!;
  }

  /** `submit` for several I/Os, which the driver may start together. */
  async submitBatch(bios: readonly Bio[], cpu = 0): Promise<Status[]> {
    if (this.#closing) return bios.map(() => "no-disk");
    const context = this.#contextFor(cpu);
    const { blockSize, capacity } = this;
    const statuses = bios.map((bio, i) =>
      Promise.resolve(refusal(bio, blockSize, capacity) ?? context.run(bio, i === bios.length - 1)),
    );
    context.commit();
    return Promise.all(statuses);
  }

  #contextFor(cpu: number): HardwareContext<D> {
    const queues = this.contexts.length;
    const index = this.tagSet.value.operations.mapQueues?.(cpu, queues) ?? cpu % queues;
    const context = this.contexts[index];
    if (context) return context;
    throw new RangeError(
      `CPU ${cpu} maps to queue ${index}, but the queues are 0 to ${queues - 1}.`,
    );
  }

  async #drain(): Promise<void> {
    this.#closing = true;
    for (const context of this.contexts) await context.drain();
  }
}

function publish(table: DiskTable, disk: Disk): Result<void, BlockError> {
  if (table.has(disk.name)) {
    return err(new BlockError("EEXIST", `There is a disk "${disk.name}". Choose another name.`));
  }
  table.set(disk.name, disk);
  return ok();
}
