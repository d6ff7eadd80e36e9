import path from "node:path";
import { createUnplugin, type UnpluginInstance } from "unplugin";
import { PACKAGES, internalModuleOf } from "../find/modules.js";
import { settingsOf, type Options } from "../settings/options.js";
import { ask } from "../source/inputs.js";
import { isComponent } from "../source/script.js";
import { DEPENDENCY, SCRIPT_FILE, transform } from "./transform.js";

const SOURCE_FILE = /\.(?:[cm]?[jt]sx?|vue|svelte)(?:\?.*)?$/;

export const unplugin: UnpluginInstance<Options | undefined, false> = createUnplugin(
  (options, meta) => {
    let settings = settingsOf(options);
    const setRoot = (root: string | undefined): void => void (settings = settingsOf(options, root));
    // Loaders get the whole component for each of its parts. Other hosts pass the part alone,
    // cut from a component that is expanded already.
    const partsAreWhole = meta.framework === "webpack" || meta.framework === "rspack";
    return {
      name: "pin-init",
      // Before TypeScript is stripped, which would take `using` and the declared fields with it.
      enforce: "pre",
      transform: {
        order: "pre",
        filter: { id: { include: SOURCE_FILE, exclude: DEPENDENCY } },
        handler(source, id) {
          const fileName = id.replace(/\?.*/, "");
          if (fileName !== id && isComponent(fileName) && !partsAreWhole) return undefined;
          return transform(source, fileName, settings);
        },
      },
      vite: {
        // Vite scans sources before they are expanded, and would reload the page on finding this.
        config({ root = "." }) {
          const isInstalled = (name: string): boolean =>
            !!ask("resolve", name, path.resolve(root, "index.html"));
          return { optimizeDeps: { include: PACKAGES.map(internalModuleOf).filter(isInstalled) } };
        },
        configResolved: ({ root }) => setRoot(root),
      },
      rolldown: { options: ({ cwd }: { cwd?: string }) => setRoot(cwd) },
      webpack: ({ context }: { context: string }) => setRoot(context),
      rspack: ({ context }: { context: string }) => setRoot(context),
      esbuild: {
        config: ({ absWorkingDir }) => setRoot(absWorkingDir),
        // One plugin loads a file, and a component needs its own.
        onLoadFilter: SCRIPT_FILE,
        // Keeps the user's own choice, such as JSX in .js files.
        loader: "default",
      },
    };
  },
);
