import { from, ok, tryInit, type Init, type Result } from "pin-init";
import { chars, struct, u32, u64 } from "pin-init/memory";
import { invalid, type BlockError } from "./errors.ts";

const NAME_SIZE = 32;
const BLOCK_SIZES = [512, 1024, 2048, 4096];

export interface DiskSettings {
  readonly name: string;
  readonly blockSize: number;
  /** In bytes. */
  readonly capacity: number;
}

/** A disk's settings, checked and copied into a C struct. */
export class DiskInfo extends struct({ name: chars(NAME_SIZE), blockSize: u32, blocks: u64 }) {
  static new(settings: DiskSettings): Init<DiskInfo, BlockError> {
    return tryInit(DiskInfo, (self) => ({
      name: from(checkName(settings.name)),
      blockSize: from(checkBlockSize(settings.blockSize)),
      blocks: from(countBlocks(settings.capacity, self.blockSize)),
    }));
  }
}

function checkName(name: string): Result<string, BlockError> {
  if (/^[\w.-]+$/.test(name) && name.length < NAME_SIZE) return ok(name);
  return invalid(
    `A disk's name must be 1 to ${NAME_SIZE - 1} ASCII letters, digits, "_", "." or "-", ` +
      `got ${JSON.stringify(name)}.`,
  );
}

function checkBlockSize(size: number): Result<number, BlockError> {
  if (BLOCK_SIZES.includes(size)) return ok(size);
  return invalid(`The block size must be one of ${BLOCK_SIZES.join(", ")}, got ${size}.`);
}

function countBlocks(capacity: number, blockSize: number): Result<bigint, BlockError> {
  if (Number.isSafeInteger(capacity) && capacity > 0 && capacity % blockSize === 0) {
    return ok(BigInt(capacity / blockSize));
  }
  return invalid(
    `The capacity must be a positive multiple of ${blockSize} bytes, below 2^53, got ${capacity}.`,
  );
}
