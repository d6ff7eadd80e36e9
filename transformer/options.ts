/** What every entry of the transformer takes. */
export interface Options {
  /**
   * Further modules that re-export `pin-init`. An entry that starts with a dot is a path from the
   * project's root, and matches however a file spells its import; any other is an import specifier.
   */
  readonly sources?: readonly string[] | undefined;
  /** `false` gives the plain expansion, which behaves the same and is slower. Default: `true`. */
  readonly optimize?: boolean | undefined;
}

/** @internal */
export interface Settings {
  readonly sources: readonly string[];
  readonly optimize: boolean;
  /** The folder that paths in `sources` start from. */
  readonly root: string;
}

/** @internal */
export function settingsOf(options: Options = {}, root: string = process.cwd()): Settings {
  const { sources = [], optimize = true } = options;
  if (!Array.isArray(sources) || !sources.every((name) => typeof name === "string" && name)) {
    throw new TypeError('pin-init: `sources` must be a list of modules, such as ["./src/pin.ts"].');
  }
  if (typeof optimize !== "boolean") {
    throw new TypeError("pin-init: `optimize` must be true or false.");
  }
  return { sources, optimize, root };
}
