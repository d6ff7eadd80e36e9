import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { Wire } from "../nbd/wire.ts";

/** Bytes from hex digits. The tests spell the protocol out, so as not to share the server's slips. */
export const hex = (digits: string) => Buffer.from(digits.replaceAll(" ", ""), "hex");
const be = (value: number | bigint, bytes: number) =>
  hex(value.toString(16).padStart(bytes * 2, "0"));

const COMMANDS = { read: 0, write: 1, disconnect: 2, flush: 3, trim: 4, unknown: 99 };

export interface RequestFields {
  cookie?: number;
  offset?: number | bigint;
  length?: number;
  flags?: number;
}

/** A client that can stop, or go wrong, at any step. */
export class Client extends Wire implements Disposable {
  readonly socket: Socket;

  constructor(socket: Socket) {
    super(socket);
    this.socket = socket;
  }

  /** Connects, and answers the server's greeting. */
  static async greet(path: string, flags = 3): Promise<Client> {
    const client = new Client(connect(path));
    const greeting = await client.read(18);
    if (greeting.toString("latin1") !== "NBDMAGICIHAVEOPT\0\x03") throw new Error("Bad greeting.");
    await client.write(be(flags, 4));
    return client;
  }

  /** Connects, and opens the default export. */
  static async open(path: string): Promise<Client> {
    const client = await Client.greet(path);
    await client.option(1);
    await client.read(10);
    return client;
  }

  option(option: number, data: Buffer = Buffer.alloc(0)): Promise<void> {
    return this.write(Buffer.from("IHAVEOPT"), be(option, 4), be(data.length, 4), data);
  }

  async optionReply(): Promise<[type: number, data: Buffer]> {
    const header = await this.read(20);
    return [header.readUInt32BE(12), await this.read(header.readUInt32BE(16))];
  }

  request(command: keyof typeof COMMANDS, fields: RequestFields = {}, ...data: Buffer[]) {
    const { cookie = 0, offset = 0, length = 0, flags = 0 } = fields;
    const head = [hex("25609513"), be(flags, 2), be(COMMANDS[command], 2), be(cookie, 8)];
    return this.write(...head, be(offset, 8), be(length, 4), ...data);
  }

  async reply(): Promise<{ errno: number; cookie: number }> {
    const header = await this.read(16);
    if (header.readUInt32BE(0) !== 0x67446698) throw new Error("Bad reply magic.");
    return { errno: header.readUInt32BE(4), cookie: Number(header.readBigUInt64BE(8)) };
  }

  async hangUp(): Promise<void> {
    await once(this.socket.destroy(), "close");
  }

  [Symbol.dispose](): void {
    this.socket.destroy();
  }
}
