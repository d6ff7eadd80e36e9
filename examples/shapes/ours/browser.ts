import { assemble } from "pin-init";
import { childProcess, tempDir } from "pin-init/node";
import type { Parts } from "../parts.ts";

export const launch = (parts: Parts, command: string, args: string[], signal: AbortSignal) =>
  assemble(
    async ({ own }) => {
      const profile = await own(tempDir());
      const child = await own(childProcess(command, [...args, profile.path]));
      const tools = await own(parts.connectDevTools(profile.path, signal), (each) => each.close());
      return { child, tools };
    },
    { signal, grace: 500 },
  );
