import { createRequire } from "node:module";
import path from "node:path";
import { parseArgs } from "node:util";
import { bindgen } from "../bindgen/command.js";
import { settingsOf } from "../settings/options.js";
import { isPath } from "../source/file-names.js";
import { check } from "./check.js";
import { Failure } from "./failure.js";
import { HELP } from "./help.js";
import { show } from "./show.js";
import { write } from "./write.js";

const OPTIONS = {
  write: { type: "boolean" },
  source: { type: "string", multiple: true },
  "no-optimize": { type: "boolean" },
  project: { type: "string", short: "p" },
  strict: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

function misuse(message: string): never {
  throw new Failure(`${message} See pin-init --help.`);
}

function parse(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    // The first sentence: the rest is advice for the author of a command.
    return misuse(`${(error as Error).message.split(/\.(?:\s|$)/)[0]}.`);
  }
}

/** Runs the command that `args` spell, and gives its exit code. */
export function runCommand(args: string[]): number {
  // It has flags of its own.
  if (args[0] === "bindgen") return bindgen(args.slice(1));
  const { values, positionals } = parse(args);
  const [command, ...paths] = positionals;
  if (values.help || values.version) {
    console.log(
      values.help ? HELP : createRequire(import.meta.url)("pin-init/package.json").version,
    );
    return 0;
  }
  const { source: sources = [] } = values;
  if (sources.includes("")) misuse("--source needs a module, such as ./dist/pin.js.");

  if (command === "check") {
    if (values.write || values["no-optimize"]) misuse("--write and --no-optimize are for expand.");
    if (paths.length > 0) misuse("check takes no file. Name a tsconfig.json with -p.");
    return check(
      values.project,
      sources.map((name) => (isPath(name) ? path.resolve(name) : name)),
      values.strict ?? false,
    );
  }
  if (command === undefined) misuse("Name a command: expand, check or bindgen.");
  if (command !== "expand")
    misuse(`There is no command "${command}". Use expand, check or bindgen.`);
  if (values.project !== undefined) misuse("--project is for check.");
  if (values.strict) misuse("--strict is for check.");
  const settings = { ...settingsOf({ sources, optimize: !values["no-optimize"] }), hostless: true };
  if (values.write) {
    return paths.length > 0 ? write(paths, settings) : misuse("expand --write needs a folder.");
  }
  return paths.length === 1 ? show(paths[0]!, settings) : misuse("expand takes one file.");
}
