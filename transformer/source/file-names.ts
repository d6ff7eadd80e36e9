import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

export const SCRIPT_FILE: RegExp = /\.[cm]?[jt]sx?$/;

export const TYPESCRIPT_FILE: RegExp = /\.(?:[cm]?ts|tsx)$/;

export const DEPENDENCY: RegExp = /(?:^|[/\\])node_modules[/\\]/;

/** Our own `dist`, with a final separator. Not by `imports`, which ts-node's resolver fails on. */
export const OWN_FILES: string = path.join(
  realpathSync.native(createRequire(import.meta.url).resolve("pin-init/package.json")),
  "../dist/",
);

/**
 * Packages are published expanded, and their users could not correct an error in them. A linked
 * package is the user's own, also in a tool that is told to preserve symbolic links. Ours never is:
 * a hook would ask the parser about the parser's file.
 */
export function isDependency(fileName: string): boolean {
  if (!DEPENDENCY.test(fileName)) return fileName.startsWith(OWN_FILES);
  try {
    const real = realpathSync.native(fileName);
    return DEPENDENCY.test(real) || real.startsWith(OWN_FILES);
  } catch {
    return true;
  }
}

export const isPath = (specifier: string): boolean => /^\.\.?([/\\]|$)/.test(specifier);
