import type { Bio, Status } from "../mq/bio.ts";
import type { Disk } from "../mq/gen-disk.ts";
import { Command, Errno, MAX_PAYLOAD, Magic, ProtocolError, be32 } from "./protocol.ts";
import type { Wire } from "./wire.ts";

/** Bounds the memory that a client can tie up by not reading its replies. */
const MAX_UNANSWERED = 16;

const ERRNO: Record<Status, number> = {
  ok: Errno.none,
  EIO: Errno.EIO,
  misaligned: Errno.EINVAL,
  "out-of-range": Errno.EINVAL,
  "no-disk": Errno.ESHUTDOWN,
};

interface Message {
  /** The client's name for the request, which the reply repeats. */
  readonly cookie: Buffer;
  /** Missing if the request is not one that this server offers. */
  readonly bio: Bio | undefined;
}

/** Serves requests until the client leaves. However that happens, it waits for those it started. */
export async function transmit(wire: Wire, submit: Disk["submit"]): Promise<void> {
  const unanswered = new Set<Promise<unknown>>();
  try {
    for (let message; (message = await readMessage(wire));) {
      const answered: Promise<unknown> = answer(wire, message, submit).then(() =>
        unanswered.delete(answered),
      );
      unanswered.add(answered);
      if (unanswered.size === MAX_UNANSWERED) await Promise.race(unanswered);
    }
  } finally {
    await Promise.all(unanswered);
  }
}

/** A write is read whole before it is submitted, so a client that stalls holds no tag. */
async function readMessage(wire: Wire): Promise<Message | undefined> {
  const header = await wire.read(28);
  if (header.readUInt32BE(0) !== Magic.request) throw new ProtocolError("Bad request magic.");
  const command = header.readUInt16BE(6);
  if (command === Command.disconnect) return undefined;

  const offset = Number(header.readBigUInt64BE(16));
  const bio = await readBio(wire, command, offset, header.readUInt32BE(24));
  const hasFlags = header.readUInt16BE(4) !== 0;
  return { cookie: header.subarray(8, 16), bio: hasFlags ? undefined : bio };
}

async function readBio(
  wire: Wire,
  command: number,
  offset: number,
  length: number,
): Promise<Bio | undefined> {
  switch (command) {
    case Command.read:
      return length > MAX_PAYLOAD ? undefined : { op: "read", offset, data: Buffer.alloc(length) };
    case Command.write:
      if (length <= MAX_PAYLOAD) return { op: "write", offset, data: await wire.read(length) };
      throw new ProtocolError(`A write of ${length} bytes is over ${MAX_PAYLOAD}.`);
    case Command.trim:
      return { op: "discard", offset, length };
    case Command.flush:
      return { op: "flush" };
    default:
      return undefined;
  }
}

async function answer(wire: Wire, { cookie, bio }: Message, submit: Disk["submit"]): Promise<void> {
  const errno = bio ? errnoFor(bio, await submit(bio)) : Errno.EINVAL;
  const data = bio?.op === "read" && errno === Errno.none ? [bio.data] : [];
  await wire.write(be32(Magic.reply), be32(errno), cookie, ...data);
}

function errnoFor(bio: Bio, status: Status): number {
  return status === "out-of-range" && bio.op === "write" ? Errno.ENOSPC : ERRNO[status];
}
