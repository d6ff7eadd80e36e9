// Not through unplugin, whose adapter works only in `Bun.build` and throws in `Bun.plugin`.
import { readFileSync } from "node:fs";
import { settingsOf } from "../settings/options.js";
import type { SetupFactory } from "./plugin-types.js";
import { SCRIPT_FILE, transform } from "./transform.js";

/**
 * The plugin for `Bun.plugin` and `Bun.build`.
 *
 * @example
 * await Bun.plugin(pinInit());
 */
const pinInit: SetupFactory = (options) => {
  const settings = settingsOf(options);
  const load = ({ path }: { path: string }): { contents: string } | undefined => {
    const expanded = transform(readFileSync(path, "utf8"), path, settings);
    return expanded && { contents: expanded.code };
  };
  return {
    name: "pin-init",
    setup: (build) => void build.onLoad({ filter: SCRIPT_FILE, namespace: "file" }, load),
  };
};
export default pinInit;
