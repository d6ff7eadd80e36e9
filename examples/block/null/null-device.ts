import { Arc, AsyncPinData, asyncPinInit, from, type AsyncPinInit } from "pin-init";
import type { BlockError } from "../mq/errors.ts";
import { GenDisk, type DiskTable } from "../mq/gen-disk.ts";
import { TagSet } from "../mq/tag-set.ts";
import { Medium, nullOperations, type NullData } from "./driver.ts";
import { defaults, type NullParameters } from "./parameters.ts";

/** A null disk with a tag set of its own. */
export class NullDevice extends AsyncPinData<{
  readonly tagSet: Arc<TagSet<NullData>>;
  readonly disk: GenDisk<NullData>;
}> {
  static new(
    table: DiskTable,
    chosen: Partial<NullParameters> = {},
  ): AsyncPinInit<NullDevice, BlockError> {
    const parameters = { ...defaults, ...chosen };
    return asyncPinInit(NullDevice, (self) => ({
      tagSet: from(Arc.tryPinInit(TagSet.new(nullOperations, parameters))),
      disk: from(GenDisk.add(table, parameters, self.tagSet, Medium.new(parameters))),
    }));
  }
}
