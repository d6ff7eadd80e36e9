/** What every entry of the transformer takes. */
export interface Options {
  /**
   * Further modules that re-export `pin-init`. An entry that starts with a dot is a path from the
   * project's root, and matches any relative import of that file; any other is an import specifier.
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
  /** How the host runs a file whose syntax and extension leave that open. */
  readonly format?: Format | undefined;
  /** No other tool reads the files, so none would report one that does not parse. */
  readonly hostless?: boolean;
}

/** @internal */
export type Format = "module" | "commonjs";

/** @internal */
export function settingsOf(options: Options = {}, root: string = process.cwd()): Settings {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError("pin-init: the options must be an object, such as { sources: […] }.");
  }
  const { sources = [], optimize = true, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw new TypeError(
      `pin-init: there is no option \`${unknown}\`. Use \`sources\` or \`optimize\`.`,
    );
  }
  if (!Array.isArray(sources) || !sources.every((name) => typeof name === "string" && name)) {
    throw new TypeError('pin-init: `sources` must be a list of modules, such as ["./src/pin.ts"].');
  }
  if (typeof optimize !== "boolean") {
    throw new TypeError("pin-init: `optimize` must be true or false.");
  }
  return { sources, optimize, root };
}

/**
 * The options in an entry of `plugins` in tsconfig.json. Its other keys are for ts-patch.
 * @internal
 */
export function optionsOfEntry({ sources, optimize }: Options): Options {
  return { sources, optimize };
}

/**
 * The options of our entry among `plugins`, for tools that have no configuration of their own.
 * @internal
 */
export function optionsAmong(plugins: unknown): Options {
  const isOurs = (entry: { transform?: unknown } | null): boolean =>
    entry?.transform === "pin-init/transformer";
  return optionsOfEntry((Array.isArray(plugins) && plugins.find(isOurs)) || {});
}
