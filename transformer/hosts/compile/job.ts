import type { Format, Settings } from "../../settings/options.js";

/** A file to be made fit to run, for a host with no compiler of its own. */
export interface Job {
  readonly fileName: string;
  readonly format: Format;
  readonly settings: Settings;
  /** In Jest, `import()` in CommonJS has to go through `require`, and new syntax is always lowered. */
  readonly host: "node" | "jest";
  /** Leaves `import` and `export` in CommonJS for a later step. */
  readonly keepsImports?: boolean;
}

/** The result of one step, with a map to the text that the step was given. */
export interface Output {
  readonly code: string;
  readonly map: object;
}
