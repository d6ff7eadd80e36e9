/** One I/O. Offsets and lengths are in bytes. A read fills `data`. */
export type Bio =
  | { readonly op: "read" | "write"; readonly offset: number; readonly data: Uint8Array }
  | { readonly op: "discard"; readonly offset: number; readonly length: number }
  | { readonly op: "flush" };

/** How an I/O ended. */
export type Status = "ok" | "EIO" | "misaligned" | "out-of-range" | "no-disk";

/** Why a disk of this shape cannot take `bio`, if there is a reason. */
export function refusal(bio: Bio, blockSize: number, capacity: number): Status | undefined {
  if (bio.op === "flush") return undefined;
  const length = bio.op === "discard" ? bio.length : bio.data.length;
  if (bio.offset < 0 || length < 0 || bio.offset + length > capacity) return "out-of-range";
  if (bio.offset % blockSize !== 0 || length % blockSize !== 0) return "misaligned";
  return undefined;
}
