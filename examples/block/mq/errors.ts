import { err, ok, type Result } from "pin-init";

/** Why a tag set or a disk could not be set up. */
export class BlockError extends Error {
  override readonly name = "BlockError";
  readonly code: "EINVAL" | "EEXIST" | "ENOMEM";

  constructor(code: BlockError["code"], message: string) {
    super(message);
    this.code = code;
  }
}

export const invalid = (message: string) => err(new BlockError("EINVAL", message));

export function inRange(
  what: string,
  value: number,
  least: number,
  most: number,
): Result<number, BlockError> {
  if (Number.isInteger(value) && value >= least && value <= most) return ok(value);
  return invalid(`${what} must be a whole number from ${least} to ${most}, got ${value}.`);
}
