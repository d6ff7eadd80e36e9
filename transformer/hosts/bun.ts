// Not through unplugin, whose adapter works only in `Bun.build` and throws in `Bun.plugin`.
import { readFileSync } from "node:fs";
import { settingsOf } from "../settings/options.js";
import { SCRIPT_FILE } from "../source/file-names.js";
import { mustAnswer, answerFor, answerableFiles } from "./old-bun.js";
import type { SetupFactory } from "./plugin-types.js";
import { transform } from "./transform.js";

/**
 * The plugin for `Bun.plugin` and `Bun.build`.
 *
 * @example
 * await Bun.plugin(pinInit());
 */
const pinInit: SetupFactory = (options) => {
  const settings = settingsOf(options);
  return {
    name: "pin-init",
    setup(build) {
      const isOld = mustAnswer(build);
      const filter = isOld ? answerableFiles(settings) : SCRIPT_FILE;
      build.onLoad({ filter, namespace: "file" }, ({ path }: { path: string }) => {
        const source = readFileSync(path, "utf8");
        const expanded = transform(source, path, settings);
        if (isOld) return answerFor(path, expanded?.code ?? source);
        return expanded && { contents: expanded.code };
      });
    },
  };
};
export default pinInit;
