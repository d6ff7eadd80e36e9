// Not through unplugin, which takes longer to load than a small build takes.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type {
  Metafile,
  OnLoadArgs,
  OnLoadResult,
  PartialMessage,
  PluginBuild,
  StdinOptions,
} from "esbuild";
import { withInlineMap } from "../emit/source-maps.js";
import { PACKAGES, internalModuleOf } from "../find/modules.js";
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

/** Only one plugin loads a file, so one that is listed before us may have taken a file with macros. */
function missedFiles(
  { inputs }: Metafile,
  seen: ReadonlySet<string>,
  settings: Settings,
): PartialMessage[] {
  const internals = PACKAGES.map(internalModuleOf);
  return Object.entries(inputs).flatMap(([name, { imports }]) => {
    const fileName = path.resolve(settings.root, name);
    if (seen.has(fileName) || !SCRIPT_FILE.test(name) || !existsSync(fileName)) return [];
    if (imports.some((each) => internals.includes(each.original ?? each.path))) return [];
    if (!transform(readFileSync(fileName, "utf8"), fileName, settings)) return [];
    const text =
      `Another plugin loaded ${name}, so its macros are not expanded. List pin-init/esbuild first, ` +
      "or remove it and run `pin-init expand --write` on the output.";
    return { text };
  });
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
    setup({ initialOptions, onLoad, onEnd }: PluginBuild) {
      const settings = { ...checked, root: initialOptions.absWorkingDir ?? checked.root };
      const seen = new Set<string>();
      initialOptions.stdin &&= expandStdin(initialOptions.stdin, settings);
      onLoad(
        { filter: SCRIPT_FILE, namespace: "file" },
        (file) => (seen.add(file.path), load(file, settings)),
      );
      if (initialOptions.plugins?.[0]?.name === "pin-init") return;
      initialOptions.metafile = true;
      onEnd(({ metafile }) => ({ errors: metafile && missedFiles(metafile, seen, settings) }));
    },
  };
};
export default pinInit;
