import { createUnplugin, type UnpluginInstance } from "unplugin";
import { settingsOf, type Options } from "../settings/options.js";
import { isDependency } from "../source/file-names.js";
import { isComponent } from "../source/script.js";
import { transform } from "./transform.js";

const SOURCE_FILE = /\.(?:[cm]?[jt]sx?|vue|svelte)(?:\?.*)?$/;

const withoutQuery = (id: string): string => id.split("?")[0]!;

export const unplugin: UnpluginInstance<Options | undefined, false> = createUnplugin(
  (options, meta) => {
    // Loaders get the whole component for each of its parts. Other hosts pass the part alone,
    // cut from a component that is expanded already.
    const hasLoaders = meta.framework === "webpack" || meta.framework === "rspack";
    // To Vite and Rollup, a file is an ES module unless it shows otherwise.
    const format = hasLoaders ? undefined : ("module" as const);
    let settings = { ...settingsOf(options), format };
    const setRoot = (root = settings.root): void => void (settings = { ...settings, root });
    return {
      name: "pin-init",
      // Before TypeScript is stripped, which would take `using` and the declared fields with it.
      enforce: "pre",
      // A loader costs time even where it does nothing.
      ...(hasLoaders && { transformInclude: (id: string) => !isDependency(withoutQuery(id)) }),
      transform: {
        order: "pre",
        filter: { id: SOURCE_FILE, ...(settings.sources.length === 0 && { code: "pin-init" }) },
        handler(source, id) {
          const fileName = withoutQuery(id);
          if (fileName !== id && isComponent(fileName) && !hasLoaders) return undefined;
          return transform(source, fileName, settings, (name) => {
            if (name !== fileName && !name.endsWith(".json")) this.addWatchFile(name);
          });
        },
      },
      vite: { configResolved: ({ root }) => setRoot(root) },
      rolldown: { options: ({ cwd }: { cwd?: string }) => setRoot(cwd) },
      webpack: ({ context }: { context: string }) => setRoot(context),
      rspack: ({ context }: { context: string }) => setRoot(context),
    };
  },
);
