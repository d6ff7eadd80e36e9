import { once } from "node:events";
import { parseArgs } from "node:util";
import { stackTryAsyncPinInit } from "pin-init";
import { Service } from "./service.ts";

const { values } = parseArgs({
  options: {
    port: { type: "string", default: "8080" },
    log: { type: "string", default: "service.log" },
  },
});

// One signal serves both cases: it cancels a start-up, and it ends a running service.
const stop = new AbortController();
const { signal } = stop;
for (const name of ["SIGTERM", "SIGINT"]) process.on(name, () => stop.abort());

try {
  const settings = { port: Number(values.port), logPath: values.log };
  await using started = await stackTryAsyncPinInit(Service.new(settings), { signal });
  if (started.ok) {
    console.log(`Listening on port ${started.value.port}`);
    if (!signal.aborted) await once(signal, "abort");
  } else {
    console.error(`Port ${values.port} is taken. Choose another with --port.`);
    process.exitCode = 1;
  }
} catch (error) {
  if (error !== signal.reason) throw error;
}
