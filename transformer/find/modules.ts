// Which imports may lead to the macros.
import path from "node:path";
import type { Settings } from "../settings/options.js";
import { isPath } from "../source/file-names.js";
import { ask } from "../source/inputs.js";

/** The two packages that hold the runtime. Expanded code uses the one that its macros came from. */
export type Package = "pin-init" | "pin-init-runtime";

export const PACKAGES: readonly Package[] = ["pin-init", "pin-init-runtime"];

export const internalModuleOf = (name: Package): string => `${name}/internal`;

/** The package, if `specifier` is an entry that has macros, markers or bases. */
export function packageOf(specifier: string): Package | undefined {
  return PACKAGES.find((name) => specifier === name || specifier === `${name}/memory`);
}

const isFile = (source: string): boolean => isPath(source) || path.isAbsolute(source);

/** A module's path without the parts that an import may leave out or spell differently. */
function stem(file: string): string {
  return file.replace(/\.[cm]?[jt]sx?$/, "").replace(/[/\\]index$/, "");
}

/** A test on the text alone, so that most files are never parsed. */
export function mayUsePinInit(code: string, { sources }: Settings): boolean {
  return (
    code.includes("pin-init") ||
    sources.some((source) => {
      if (!isFile(source)) return code.includes(source);
      // An index file can be imported without its folder's name.
      return code.includes(path.basename(stem(source))) || /["'][./]+(index\b|["'])/.test(code);
    })
  );
}

/** Whether an import names one of the `sources`. `importer` is an absolute path. */
export function isSource(specifier: string, importer: string, settings: Settings): boolean {
  return settings.sources.some((source) => {
    if (!isFile(source)) return source === specifier;
    const wanted = stem(path.resolve(settings.root, source));
    if (isFile(specifier)) return stem(path.resolve(importer, "..", specifier)) === wanted;
    const mayBeAlias = stem(specifier).endsWith(path.basename(wanted));
    return mayBeAlias && stem(ask("resolve", specifier, importer) ?? "") === wanted;
  });
}

export function isOurModule(specifier: string, importer: string, settings: Settings): boolean {
  return (
    packageOf(specifier) !== undefined ||
    isSource(specifier, path.resolve(settings.root, importer), settings)
  );
}
