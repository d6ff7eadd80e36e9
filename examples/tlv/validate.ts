// The first pass. It writes nothing, and accepts only what the second pass cannot fail on.
import { ok, type Result } from "pin-init";
import { FIRST_OPTIONAL_TYPE, MAX_HOSTNAME, MAX_MTU, MAX_ROUTES, MIN_MTU } from "./format.ts";
import { ROUTE_SIZE, RecordType, routeAt } from "./format.ts";
import { malformed, records, type Malformed, type TlvRecord } from "./records.ts";

export function validate(message: Buffer, currentVersion: number): Result<void, Malformed> {
  const seen = new Set<number>();
  for (const record of records(message)) {
    if (!record.ok) return record;
    const { at, type } = record.value;
    if (type >= FIRST_OPTIONAL_TYPE) continue;
    if (seen.has(type)) return malformed(at, `There is a second record of type ${type}.`);
    seen.add(type);
    const problem = problemWith(record.value, currentVersion);
    if (problem) return malformed(at, problem);
  }
  for (const [name, type] of Object.entries(RecordType)) {
    if (!seen.has(type)) return malformed(message.length, `The ${name} record is missing.`);
  }
  return ok();
}

function problemWith({ type, value }: TlvRecord, currentVersion: number): string | undefined {
  switch (type) {
    case RecordType.version:
      if (value.length === 4 && value.readUInt32BE() > currentVersion) return undefined;
      return `The version must be a 32-bit number above ${currentVersion}.`;
    case RecordType.hostname:
      if (value.length <= MAX_HOSTNAME && /^[a-z\d-]+$/i.test(value.toString())) return undefined;
      return `The hostname must be 1 to ${MAX_HOSTNAME} ASCII letters, digits or hyphens.`;
    case RecordType.mtu: {
      const mtu = value.length === 2 ? value.readUInt16BE() : 0;
      if (mtu >= MIN_MTU && mtu <= MAX_MTU) return undefined;
      return `The MTU must be a 16-bit number from ${MIN_MTU} to ${MAX_MTU}.`;
    }
    case RecordType.routes:
      return problemWithRoutes(value);
    default:
      return `Type ${type} is unknown. Optional records start at type ${FIRST_OPTIONAL_TYPE}.`;
  }
}

function problemWithRoutes(routes: Buffer): string | undefined {
  const count = routes.length / ROUTE_SIZE;
  if (!Number.isInteger(count) || count > MAX_ROUTES) {
    return `The routes must be at most ${MAX_ROUTES} entries of ${ROUTE_SIZE} bytes.`;
  }
  for (let index = 0; index < count; index++) {
    const { network, prefixLength } = routeAt(routes, index);
    if (prefixLength > 32) return `Route ${index} has a prefix longer than 32 bits.`;
    if (network % 2 ** (32 - prefixLength)) return `Route ${index} has bits set after its prefix.`;
  }
  return undefined;
}
