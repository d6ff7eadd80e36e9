import path from "node:path";
import type { Settings } from "../settings/options.js";

export const INTERNAL_MODULE = "pin-init/internal";
const OUR_MODULES = new Set(["pin-init", "pin-init/memory"]);

export const isPath = (specifier: string): boolean => /^\.\.?([/\\]|$)/.test(specifier);

/** A module's path without the parts that an import may leave out or spell differently. */
function stem(file: string): string {
  return file.replace(/\.[cm]?[jt]sx?$/, "").replace(/[/\\]index$/, "");
}

/** A test on the text alone, so that most files are never parsed. */
export function mayUsePinInit(code: string, { sources }: Settings): boolean {
  return (
    code.includes("pin-init") ||
    sources.some((source) => {
      if (!isPath(source) && !path.isAbsolute(source)) return code.includes(source);
      // An index file can be imported without its folder's name.
      return code.includes(path.basename(stem(source))) || /["'][./]+(index\b|["'])/.test(code);
    })
  );
}

export function isOurModule(specifier: string, importer: string, settings: Settings): boolean {
  if (OUR_MODULES.has(specifier)) return true;
  return settings.sources.some((source) => {
    if (!isPath(source) && !path.isAbsolute(source)) return source === specifier;
    if (!isPath(specifier)) return false;
    const imported = path.resolve(settings.root, path.dirname(importer), specifier);
    return stem(imported) === stem(path.resolve(settings.root, source));
  });
}
