// An SQL function that reads a captured frame where it lies, with no copy.
import { array, bigEndian, bits, bytesOf, struct, u8, u16, view } from "pin-init/memory";
import { heap } from "./sqlite.js";

const be16 = bigEndian(u16);

class Ip extends struct({
  words: bits(u8, 4),
  version: bits(u8, 4),
  service: u8,
  length: be16,
  id: be16,
  fragment: be16,
  ttl: u8,
  protocol: u8,
  checksum: be16,
  source: array(u8, 4),
  destination: array(u8, 4),
}) {}

/** What TCP's and UDP's headers both start with. */
class Ports extends struct({ source: be16, destination: be16 }) {}

const ETHERNET_HEADER = 14;

/** `10.0.0.1:443`, for an Ethernet frame that holds IPv4. */
export function destination(pointer: number, size: number): string {
  // Viewed within the blob's own bytes, so a frame that is cut short is an error.
  const frame = bytesOf(heap.view(array(u8, size), pointer));
  const ip = view(Ip, frame, ETHERNET_HEADER);
  if (ip.version !== 4) throw new Error(`IP version ${ip.version} is not 4.`);
  const ports = view(Ports, frame, ETHERNET_HEADER + ip.words * 4);
  return `${ip.destination.join(".")}:${ports.destination}`;
}
