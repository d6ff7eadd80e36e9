import path from "node:path";
import { getTsconfig, type TsConfigJson, type TsConfigResult } from "get-tsconfig";
import { optionsAmong, settingsOf, type Settings } from "../../settings/options.js";
import { sourceError } from "../transform.js";

export interface Tsconfig {
  readonly compilerOptions: TsConfigJson.CompilerOptions;
  /** From the file's entry for `pin-init/transformer`. */
  readonly settings: Settings;
}

const cache = new Map<string, unknown>();

/** The closest tsconfig.json above a file. Reading it does not load the compiler. */
export function tsconfigFor(fileName: string): Tsconfig {
  const found = findTsconfig(fileName);
  const compilerOptions = found?.config.compilerOptions ?? {};
  const root = found ? path.dirname(found.path) : undefined;
  return { compilerOptions, settings: settingsOf(optionsAmong(compilerOptions.plugins), root) };
}

function findTsconfig(fileName: string): TsConfigResult | null {
  try {
    return getTsconfig(path.dirname(fileName), "tsconfig.json", cache);
  } catch (error) {
    const { message } = error as Error;
    throw sourceError(`pin-init: cannot read the tsconfig.json for ${fileName}. ${message}`);
  }
}
