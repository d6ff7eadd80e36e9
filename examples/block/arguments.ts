import { parseArgs } from "node:util";
import { err, ok, type Result } from "pin-init";
import { defaults, parseCompletion, type NullParameters } from "./null/parameters.ts";

const MIB = 2 ** 20;

const USAGE = `Usage: npm run example:block -- --socket PATH [--size-mib N] [--block-size N]
  [--queues N] [--depth N] [--discard] [--completion inline|deferred|timer] [--delay-ms N]`;

export interface Arguments {
  readonly socket: string;
  readonly parameters: NullParameters;
}

/** Reads the command line. The numbers are checked by the initializers that use them. */
export function parseArguments(args: string[]): Result<Arguments, Error> {
  try {
    const { values } = parseArgs({
      args,
      options: {
        socket: { type: "string" },
        "size-mib": { type: "string", default: `${defaults.capacity / MIB}` },
        "block-size": { type: "string", default: `${defaults.blockSize}` },
        queues: { type: "string", default: `${defaults.queues}` },
        depth: { type: "string", default: `${defaults.depth}` },
        discard: { type: "boolean", default: false },
        completion: { type: "string", default: defaults.completion },
        "delay-ms": { type: "string", default: `${defaults.delayMs}` },
      },
    });
    if (!values.socket) throw new Error("--socket is required.");
    const parameters = {
      name: defaults.name,
      capacity: Number(values["size-mib"]) * MIB,
      blockSize: Number(values["block-size"]),
      queues: Number(values.queues),
      depth: Number(values.depth),
      memoryBacked: !values.discard,
      completion: parseCompletion(values.completion).unwrap(),
      delayMs: Number(values["delay-ms"]),
    };
    return ok({ socket: values.socket, parameters });
  } catch (error) {
    return err(new Error(`${error instanceof Error ? error.message : String(error)}\n${USAGE}`));
  }
}
