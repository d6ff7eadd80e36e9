/** Decodes as `tsc` does: UTF-16 after its byte-order mark, else UTF-8. The mark stays, as U+FEFF. */
export function decode(bytes: Buffer): string {
  if (!isUtf16(bytes)) return bytes.toString("utf8");
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return (bytes[0] === 0xfe ? units.swap16() : units).toString("utf16le");
}

export function isUtf16(bytes: Buffer): boolean {
  return /^(fffe|feff)/.test(bytes.toString("hex", 0, 2));
}

export function withoutByteOrderMark(code: string): string {
  return code.startsWith("\uFEFF") ? code.slice(1) : code;
}
