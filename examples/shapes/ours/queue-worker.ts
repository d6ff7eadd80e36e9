import { assemble } from "pin-init";
import type { Parts, Redis } from "../parts.ts";

export const work = (parts: Parts, checkStalled: () => void) =>
  assemble(
    async ({ own }) => {
      const [quit, force] = [(each: Redis) => each.quit(), (each: Redis) => each.disconnect()];
      const connect = (name: string) => own(parts.connectRedis(name), quit, force);
      const [main, blocking] = await Promise.all([connect("main"), connect("blocking")]);
      own(setInterval(checkStalled, 30_000));
      return { main, blocking };
    },
    { grace: 500 },
  );
