import path from "node:path";
import { PACKAGES, internalModuleOf } from "../find/modules.js";
import type { Options } from "../settings/options.js";
import { isPath } from "../source/file-names.js";
import { ask } from "../source/inputs.js";
import esbuild from "./esbuild.js";
import type { PluginFactory } from "./plugin-types.js";
import { unplugin } from "./unplugin.js";

/** What Vite passes as `this`. Vite 5 passes nothing. */
type Context = { readonly meta?: { readonly rolldownVersion?: string } } | undefined;

/** Dependencies are bundled apart from Vite's plugins, and a linked one may have macros. */
function optimizerPlugins(context: Context, options: Options | undefined, root: string): object {
  const sources = options?.sources?.map((name) => (isPath(name) ? path.resolve(root, name) : name));
  const rooted = { ...options, sources };
  return context?.meta?.rolldownVersion
    ? { rolldownOptions: { plugins: [unplugin.rolldown(rooted)] } }
    : { esbuildOptions: { plugins: [esbuild(rooted)] } };
}

/**
 * The plugin for Vite and Vitest.
 *
 * @example
 * plugins: [pinInit()]
 */
const pinInit: PluginFactory = (options) => {
  let root = ".";
  const isInstalled = (name: string): boolean =>
    !!ask("resolve", name, path.resolve(root, "index.html"));
  return {
    ...unplugin.vite(options),
    config(this: Context, config: { root?: string }) {
      root = config.root ?? root;
      return {
        // Each worker is a build of its own, with plugins of its own.
        worker: { plugins: () => [unplugin.vite(options)] },
        optimizeDeps: {
          // Vite scans sources before they are expanded, and would reload the page on finding these.
          include: PACKAGES.map(internalModuleOf).filter(isInstalled),
          ...optimizerPlugins(this, options, root),
        },
      };
    },
    // The options above are those of the environment `client`.
    configEnvironment(this: Context, name: string) {
      return name === "client"
        ? undefined
        : { optimizeDeps: optimizerPlugins(this, options, root) };
    },
  };
};
export default pinInit;
