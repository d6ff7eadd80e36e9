// What the records of a configuration message hold. Numbers are big-endian.

export const RecordType = { version: 1, hostname: 2, mtu: 3, routes: 4 } as const;
/** A record of this type or above may be skipped by a reader that does not know it. */
export const FIRST_OPTIONAL_TYPE = 0x80;

export const MAX_HOSTNAME = 63;
export const MIN_MTU = 576;
export const MAX_MTU = 9216;
export const MAX_ROUTES = 4096;
export const ROUTE_SIZE = 9;

export interface RouteFields {
  readonly network: number;
  readonly prefixLength: number;
  readonly gateway: number;
}

export function routeAt(routes: Buffer, index: number): RouteFields {
  const at = index * ROUTE_SIZE;
  return {
    network: routes.readUInt32BE(at),
    prefixLength: routes.readUInt8(at + 4),
    gateway: routes.readUInt32BE(at + 5),
  };
}
