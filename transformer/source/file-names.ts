export const SCRIPT_FILE: RegExp = /\.[cm]?[jt]sx?$/;

export const TYPESCRIPT_FILE: RegExp = /\.(?:[cm]?ts|tsx)$/;

/** Packages are published expanded, and their users could not correct an error in them. */
export const DEPENDENCY: RegExp = /(?:^|[/\\])node_modules[/\\]/;

export const isPath = (specifier: string): boolean => /^\.\.?([/\\]|$)/.test(specifier);
