import { AsyncPinData, asyncPinInit, from, stackTryAsyncPinInit } from "pin-init";
import { parseArguments, type Arguments } from "./arguments.ts";
import { NbdServer } from "./nbd/server.ts";
import { NullDevice } from "./null/null-device.ts";

class Service extends AsyncPinData<{ readonly device: NullDevice; readonly server: NbdServer }> {
  static new({ socket, parameters }: Arguments) {
    return asyncPinInit(Service, (self) => ({
      device: from(NullDevice.new(new Map(), parameters)),
      server: from(
        NbdServer.new(self.device.disk, socket, (error) => console.error(String(error))),
      ),
    }));
  }
}

/** Serves until a signal comes. Gives the reason if it cannot start. */
async function serve(): Promise<Error | undefined> {
  const args = parseArguments(process.argv.slice(2));
  if (!args.ok) return args.error;

  // Not `once`: Ctrl-C arrives from the terminal and again from npm, and must not cut disposal short.
  const signalled = new Promise((stop) => process.on("SIGINT", stop).on("SIGTERM", stop));
  await using service = await stackTryAsyncPinInit(Service.new(args.value));
  if (!service.ok) return service.error;

  const { name, capacity } = service.value.device.disk;
  console.log(`Serving ${name} (${capacity} bytes) at nbd+unix:///?socket=${args.value.socket}`);
  await signalled;
  return undefined;
}

const failure = await serve();
if (failure) process.exitCode = 1;
if (failure) console.error(failure.message);
else console.log("Stopped: every request has ended.");
