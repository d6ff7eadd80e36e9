import { from, init, initArrayFromFn, initZeroed, reinit } from "pin-init";
import type { Init, Result } from "pin-init";
import { array, bytesOf, chars, struct, u16, u32, u8 } from "pin-init/memory";
import { MAX_HOSTNAME, MAX_ROUTES, ROUTE_SIZE, RecordType, routeAt } from "./format.ts";
import { valueOf, type Malformed } from "./records.ts";
import { validate } from "./validate.ts";

export class Route extends struct({ network: u32, gateway: u32, prefixLength: u8 }) {}

const RouteTable = array(Route, MAX_ROUTES);

/** 48 KiB: on a small device, too large to build a second copy of. */
export class RouterConfig extends struct({
  version: u32,
  hostname: chars(MAX_HOSTNAME + 1),
  mtu: u16,
  routeCount: u16,
  routes: RouteTable,
}) {
  /** Replaces the whole configuration where it lies. A malformed message changes no byte. */
  apply(message: Buffer): Result<void, Malformed> {
    if (overlap(message, bytesOf(this))) {
      throw new RangeError("The message lies inside the configuration. Receive it elsewhere.");
    }
    return reinit(this, decode(message), () => validate(message, this.version));
  }
}

/** The second pass. An initializer is lazy, so none of this runs unless the first pass succeeds. */
function decode(message: Buffer): Init<RouterConfig> {
  return init(RouterConfig, (self) => ({
    version: valueOf(message, RecordType.version).readUInt32BE(),
    hostname: valueOf(message, RecordType.hostname).toString(),
    mtu: valueOf(message, RecordType.mtu).readUInt16BE(),
    routeCount: valueOf(message, RecordType.routes).length / ROUTE_SIZE,
    routes: from(decodeRoutes(valueOf(message, RecordType.routes), self.routeCount)),
  }));
}

function decodeRoutes(routes: Buffer, count: number) {
  return initArrayFromFn(RouteTable, (index) => {
    if (index >= count) return initZeroed(Route);
    const { network, gateway, prefixLength } = routeAt(routes, index);
    return init(Route, { network, gateway, prefixLength });
  });
}

function overlap(a: Uint8Array, b: Uint8Array): boolean {
  const end = Math.min(a.byteOffset + a.length, b.byteOffset + b.length);
  return a.buffer === b.buffer && Math.max(a.byteOffset, b.byteOffset) < end;
}
