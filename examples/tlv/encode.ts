// The sender's side.
import { ROUTE_SIZE, RecordType, type RouteFields } from "./format.ts";
import { encodeRecord } from "./records.ts";

export interface Settings {
  readonly version: number;
  readonly hostname: string;
  readonly mtu: number;
  readonly routes: readonly RouteFields[];
}

export function encodeRecords({ version, hostname, mtu, routes }: Settings): Buffer[] {
  return [
    encodeRecord(RecordType.version, bigEndian(version, 4)),
    encodeRecord(RecordType.hostname, Buffer.from(hostname)),
    encodeRecord(RecordType.mtu, bigEndian(mtu, 2)),
    encodeRecord(RecordType.routes, Buffer.concat(routes.map(encodeRoute))),
  ];
}

export const encode = (settings: Settings): Buffer => Buffer.concat(encodeRecords(settings));

function encodeRoute({ network, prefixLength, gateway }: RouteFields): Buffer {
  const parts = [bigEndian(network, 4), bigEndian(prefixLength, 1), bigEndian(gateway, 4)];
  return Buffer.concat(parts, ROUTE_SIZE);
}

function bigEndian(value: number, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes;
}
