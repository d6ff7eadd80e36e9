// The framing: each record is a type (1 byte), a length (2 bytes, big-endian), and a value.
import { err, ok, type Result } from "pin-init";

const HEADER_SIZE = 3;

/** What is wrong with a message, and at which of its bytes. */
export interface Malformed {
  readonly at: number;
  readonly problem: string;
}

export interface TlvRecord {
  readonly at: number;
  readonly type: number;
  readonly value: Buffer;
}

export const malformed = (at: number, problem: string) => err<Malformed>({ at, problem });

/** The records of `message`, which are not copied. A record that is cut short ends the list. */
export function* records(message: Buffer): Generator<Result<TlvRecord, Malformed>, void> {
  for (let at = 0; at < message.length;) {
    const start = at + HEADER_SIZE;
    const end = start <= message.length ? start + message.readUInt16BE(at + 1) : Infinity;
    if (end > message.length) return void (yield malformed(at, "The record is cut short."));
    yield ok({ at, type: message.readUInt8(at), value: message.subarray(start, end) });
    at = end;
  }
}

/** The value of a record that validation has found to be there. */
export function valueOf(message: Buffer, type: number): Buffer {
  for (const record of records(message)) {
    if (record.unwrap().type === type) return record.unwrap().value;
  }
  throw new Error(`The message has no record of type ${type}. Validate it first.`);
}

export function encodeRecord(type: number, value: Uint8Array): Buffer {
  const header = Buffer.alloc(HEADER_SIZE);
  header.writeUInt8(type);
  header.writeUInt16BE(value.length, 1);
  return Buffer.concat([header, value]);
}
