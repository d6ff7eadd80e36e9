// Not through unplugin, which takes longer to load than a small build takes.
import { readFileSync } from "node:fs";
import path from "node:path";
import type { OnLoadArgs, OnLoadResult, PluginBuild, StdinOptions } from "esbuild";
import { withInlineMap } from "../emit/source-maps.js";
import { settingsOf, type Settings } from "../settings/options.js";
import { SCRIPT_FILE } from "../source/file-names.js";
import type { SetupFactory } from "./plugin-types.js";
import { transform } from "./transform.js";

function load({ path: fileName }: OnLoadArgs, settings: Settings): OnLoadResult | undefined {
  const watchFiles: string[] = [];
  const watch = (name: string): unknown => watchFiles.push(name);
  try {
    const expanded = transform(readFileSync(fileName, "utf8"), fileName, settings, watch);
    if (!expanded) return { watchFiles };
    const map = { ...expanded.map, sources: [path.basename(fileName)] };
    // `default` keeps the user's own choice, such as JSX in .js files.
    return { contents: withInlineMap(expanded.code, map), loader: "default", watchFiles };
  } catch (error) {
    return { errors: [{ text: (error as Error).message }], watchFiles };
  }
}

/** No hook sees the `stdin` option. */
function expandStdin(stdin: StdinOptions, settings: Settings): StdinOptions {
  const { contents, loader = "js", resolveDir = ".", sourcefile } = stdin;
  if (!SCRIPT_FILE.test(`.${loader}`)) return stdin;
  const fileName = path.resolve(settings.root, resolveDir, `stdin.${loader}`);
  const expanded = transform(Buffer.from(contents).toString(), fileName, settings);
  if (!expanded) return stdin;
  const map = { ...expanded.map, sources: [sourcefile ?? "<stdin>"] };
  return { ...stdin, contents: withInlineMap(expanded.code, map) };
}

/**
 * The plugin for esbuild and tsup.
 *
 * @example
 * plugins: [pinInit()]
 */
const pinInit: SetupFactory = (options) => {
  const checked = settingsOf(options);
  return {
    name: "pin-init",
    setup({ initialOptions, onLoad }: PluginBuild) {
      const settings = { ...checked, root: initialOptions.absWorkingDir ?? checked.root };
      initialOptions.stdin &&= expandStdin(initialOptions.stdin, settings);
      onLoad({ filter: SCRIPT_FILE, namespace: "file" }, (file) => load(file, settings));
    },
  };
};
export default pinInit;
