import type { Disk } from "../mq/gen-disk.ts";
import { ExportFlag, HandshakeFlag, Info, MAX_PAYLOAD, Magic, Option } from "./protocol.ts";
import { OptionReply, ProtocolError, be16, be32, be64 } from "./protocol.ts";
import type { Wire } from "./wire.ts";

const HANDSHAKE_FLAGS = HandshakeFlag.fixedNewstyle | HandshakeFlag.noZeroes;
const EXPORT_FLAGS =
  ExportFlag.hasFlags | ExportFlag.flush | ExportFlag.trim | ExportFlag.multiConnection;
const MAX_OPTION_LENGTH = 65_536;
const PREFERRED_BLOCK_SIZE = 4096;
const UNKNOWN_EXPORT = "There is no such export. Leave the export name empty.";

type Reply = (type: number, ...data: Uint8Array[]) => Promise<void>;

/** Answers the client's options. Resolves to whether it went on to open the disk. */
export async function handshake(wire: Wire, disk: Disk): Promise<boolean> {
  await wire.write(be64(Magic.server), be64(Magic.option), be16(HANDSHAKE_FLAGS));
  const flags = (await wire.read(4)).readUInt32BE();
  if (flags & ~HANDSHAKE_FLAGS) throw new ProtocolError(`Unknown client flags in ${flags}.`);

  for (;;) {
    const { option, data } = await readOption(wire);
    const reply: Reply = (type, ...parts) => {
      const body = Buffer.concat(parts);
      return wire.write(be64(Magic.optionReply), be32(option), be32(type), be32(body.length), body);
    };
    switch (option) {
      case Option.exportName: {
        // This older option has no error reply.
        if (data.length > 0) throw new ProtocolError(UNKNOWN_EXPORT);
        const padding = Buffer.alloc(flags & HandshakeFlag.noZeroes ? 0 : 124);
        await wire.write(be64(disk.capacity), be16(EXPORT_FLAGS), padding);
        return true;
      }
      case Option.info:
      case Option.go:
        if ((await describeExport(data, disk, reply)) && option === Option.go) return true;
        break;
      case Option.list:
        if (data.length === 0) await reply(OptionReply.server, be32(0));
        await reply(data.length === 0 ? OptionReply.ack : OptionReply.invalid);
        break;
      case Option.abort:
        await reply(OptionReply.ack);
        return false;
      default:
        await reply(OptionReply.unsupported);
    }
  }
}

async function readOption(wire: Wire): Promise<{ option: number; data: Buffer }> {
  const header = await wire.read(16);
  if (header.readBigUInt64BE(0) !== Magic.option) throw new ProtocolError("Bad option magic.");
  const length = header.readUInt32BE(12);
  if (length > MAX_OPTION_LENGTH) {
    throw new ProtocolError(`An option of ${length} bytes is over ${MAX_OPTION_LENGTH}.`);
  }
  return { option: header.readUInt32BE(8), data: await wire.read(length) };
}

async function describeExport(data: Buffer, disk: Disk, reply: Reply): Promise<boolean> {
  const name = exportNameIn(data);
  if (name !== "") {
    if (name === undefined) await reply(OptionReply.invalid);
    else await reply(OptionReply.unknownExport, Buffer.from(UNKNOWN_EXPORT));
    return false;
  }
  const sizes = [disk.blockSize, PREFERRED_BLOCK_SIZE, MAX_PAYLOAD];
  await reply(OptionReply.info, be16(Info.export), be64(disk.capacity), be16(EXPORT_FLAGS));
  await reply(OptionReply.info, be16(Info.blockSize), ...sizes.map(be32));
  await reply(OptionReply.ack);
  return true;
}

/** The data is a counted name, then a counted list of 16-bit requests. */
function exportNameIn(data: Buffer): string | undefined {
  if (data.length < 6) return undefined;
  const end = 4 + data.readUInt32BE(0);
  if (end + 2 > data.length) return undefined;
  if (end + 2 + 2 * data.readUInt16BE(end) !== data.length) return undefined;
  return data.toString("utf8", 4, end);
}
