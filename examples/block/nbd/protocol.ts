// The part of the NBD protocol that this server speaks: fixed newstyle, with simple replies.

export const Magic = {
  server: 0x4e42444d41474943n,
  option: 0x49484156454f5054n,
  optionReply: 0x3e889045565a9n,
  request: 0x25609513,
  reply: 0x67446698,
} as const;

export const HandshakeFlag = { fixedNewstyle: 1, noZeroes: 2 } as const;
export const ExportFlag = { hasFlags: 1, flush: 4, trim: 32, multiConnection: 256 } as const;
export const Option = { exportName: 1, abort: 2, list: 3, info: 6, go: 7 } as const;
export const Info = { export: 0, blockSize: 3 } as const;
export const Command = { read: 0, write: 1, disconnect: 2, flush: 3, trim: 4 } as const;
export const Errno = { none: 0, EIO: 5, EINVAL: 22, ENOSPC: 28, ESHUTDOWN: 108 } as const;

export const OptionReply = {
  ack: 1,
  server: 2,
  info: 3,
  unsupported: 0x80000001,
  invalid: 0x80000003,
  unknownExport: 0x80000006,
} as const;

/** The most that one read or write may carry. */
export const MAX_PAYLOAD = 32 * 2 ** 20;

/** The client sent something after which the connection cannot go on. */
export class ProtocolError extends Error {}

const bigEndian = (bytes: number) => (value: number | bigint) => {
  const buffer = Buffer.alloc(8);
  buffer.writeBigUInt64BE(BigInt(value));
  return buffer.subarray(8 - bytes);
};
export const be16 = bigEndian(2);
export const be32 = bigEndian(4);
export const be64 = bigEndian(8);
