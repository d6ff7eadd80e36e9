import { mkdirSync, statSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import writeFileAtomic from "write-file-atomic";
import { Failure, onFile } from "../cli/failure.js";
import { text } from "../lower/code.js";
import { CompileError } from "./clang.js";
import { generate, type Target } from "./generate.js";

const TARGETS = new Map<string | undefined, Target>([
  ["x86_64-linux", { triple: "x86_64-linux-gnu", abi: "lp64", pointerSize: 8 }],
  ["wasm32", { triple: "wasm32-wasi", abi: "wasm32", pointerSize: 4 }],
]);

const HELP = `Usage:
  pin-init bindgen HEADER... --target TARGET --type NAME... [--out FILE] [-- CLANG-FLAG...]

Writes the layouts of C types as TypeScript. It needs clang.

Options:
  --target TARGET  x86_64-linux or wasm32.
  --type NAME      A struct, union, enum or typedef. May be repeated.
  --out FILE       Where to write. Default: the standard output.
  -h, --help       Print this text.`;

const OPTIONS = {
  target: { type: "string" },
  type: { type: "string", multiple: true },
  out: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

function misuse(message: string): never {
  throw new Failure(`${message} See pin-init bindgen --help.`);
}

function parse(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const [problem] = (error as Error).message.split(/\.(?:\s|$)/);
    const isUnknown = (error as NodeJS.ErrnoException).code === "ERR_PARSE_ARGS_UNKNOWN_OPTION";
    return misuse(`${problem}.${isUnknown ? " Flags for clang go after --." : ""}`);
  }
}

/** The command as a comment. An argument that is more than a plain word is quoted. */
function banner(args: readonly string[]): string {
  const words = args.map((arg) => (/^[\w./=+,:-]+$/.test(arg) ? arg : text(arg)));
  return `// Generated. Do not edit: subclass these, or run the command again.\n// pin-init bindgen ${words.join(" ")}\n`;
}

function write(out: string, code: string): void {
  onFile("write", out, () => {
    mkdirSync(path.dirname(out), { recursive: true });
    writeFileAtomic.sync(out, code);
  });
}

/** `pin-init bindgen …`. Gives the exit code. */
export function bindgen(args: string[]): number {
  const split = args.includes("--") ? args.indexOf("--") : args.length;
  const { values, positionals: headers } = parse(args.slice(0, split));
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  const { type: types = [], out } = values;
  const target = TARGETS.get(values.target);
  if (headers.length === 0) misuse("bindgen needs a header.");
  if (!target) {
    const problem = values.target ? `There is no target "${values.target}".` : "Name a --target.";
    misuse(`${problem} Use ${[...TARGETS.keys()].join(" or ")}.`);
  }
  if (types.length === 0) misuse("Name the types to write, each with --type.");
  if (out !== undefined && !/\.[cm]?ts$/.test(out)) {
    misuse(`The output is TypeScript, so --out must end in .ts, .mts or .cts, got "${out}".`);
  }
  for (const header of headers) {
    const found = onFile("read", header, () => statSync(header, { throwIfNoEntry: false }));
    if (found?.isDirectory())
      throw new Failure(`Cannot read ${header}: it is a folder, not a file.`);
    // clang writes the name into an #include, which has no escapes.
    if (/["\r\n]/.test(header)) throw new Failure(`C cannot include ${text(header)}. Rename it.`);
  }

  try {
    const unit = { headers, triple: target.triple, flags: args.slice(split + 1) };
    const { code, warnings } = generate(unit, target, types);
    for (const warning of warnings) console.error(`warning: ${warning}`);
    if (out === undefined) process.stdout.write(banner(args) + code);
    else write(out, banner(args) + code);
    return 0;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const missing = headers.find((header) => error.message.includes(`'${header}' file not found`));
    if (missing) {
      throw new Failure(`Cannot read ${missing}: it is neither here nor on clang's include path.`);
    }
    console.error(
      `${error.message}\nclang could not compile this. Its flags, such as -I, go after --.`,
    );
    return 1;
  }
}
