import { initZeroed, stackPinInit } from "pin-init";
import { encode } from "./encode.ts";
import { RouterConfig } from "./router-config.ts";

const route = { network: 0xc0_00_02_00, prefixLength: 24, gateway: 0xc6_33_64_01 };
const first = { version: 1, hostname: "edge-1", mtu: 1500, routes: [route] };
const second = { version: 2, hostname: "edge-2", mtu: 9000, routes: [route, route] };

const messages = {
  "a first message": encode(first),
  "a replay of it": encode(first),
  "a truncated update": encode(second).subarray(0, -1),
  "a bad last route": encode({ ...second, routes: [route, { ...route, prefixLength: 33 }] }),
  "a good update": encode(second),
};

using config = stackPinInit(initZeroed(RouterConfig));

for (const [label, message] of Object.entries(messages)) {
  const result = config.apply(message);
  const outcome = result.ok ? "applied" : `byte ${result.error.at}: ${result.error.problem}`;
  console.log(`${label}: ${outcome}`);
  console.log(`  v${config.version} ${config.hostname}, routes: ${config.routeCount}`);
}
