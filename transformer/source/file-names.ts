import { realpathSync } from "node:fs";

export const SCRIPT_FILE: RegExp = /\.[cm]?[jt]sx?$/;

export const TYPESCRIPT_FILE: RegExp = /\.(?:[cm]?ts|tsx)$/;

export const DEPENDENCY: RegExp = /(?:^|[/\\])node_modules[/\\]/;

/**
 * Packages are published expanded, and their users could not correct an error in them. A linked
 * package is the user's own, also in a tool that is told to preserve symbolic links.
 */
export function isDependency(fileName: string): boolean {
  if (!DEPENDENCY.test(fileName)) return false;
  try {
    return DEPENDENCY.test(realpathSync.native(fileName));
  } catch {
    return true;
  }
}

export const isPath = (specifier: string): boolean => /^\.\.?([/\\]|$)/.test(specifier);
