import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { shutdownSignal } from "pin-init/node";
import { startRelay } from "./relay.ts";

const signal = shutdownSignal();
await using relay = await startRelay(process.argv[2] ?? "relay.json", signal);
console.log(`ws://127.0.0.1:${(relay.server.address() as AddressInfo).port}`);
await once(signal, "abort");
