// What Node should run for a file. Every kind of hook asks here.
import { readFileSync } from "node:fs";
import { withInlineMap } from "../../emit/source-maps.js";
import { mayUsePinInit } from "../../find/modules.js";
import type { Format } from "../../settings/options.js";
import { decode, withoutByteOrderMark } from "../../source/decode.js";
import { SCRIPT_FILE, TYPESCRIPT_FILE, isDependency } from "../../source/file-names.js";
import { sourceError } from "../../source/source-error.js";
import { tsconfigFor } from "../../source/tsconfig.js";
import { cached } from "../cache/cached.js";
import { compile } from "../compile/compile.js";
import { HAS_USING, mayNeedLowering } from "../compile/javascript.js";
import type { Job } from "../compile/job.js";
import { meaningfulOptionsFor } from "../compile/options.js";
import { errorsOnDisk } from "../transform.js";
import { declaredFormatOf } from "./format.js";
import { withRealRequire } from "./real-require.js";
import { withTraceableImports } from "./tsx.js";

export interface SourceFile {
  readonly fileName: string;
  readonly bytes: Buffer;
  readonly text: string;
}

function jobFor(fileName: string, format: Format): Job {
  return { fileName, format, settings: tsconfigFor(fileName).settings, host: "node" };
}

/** The file, unless its name and text show that Node can run it as it is. */
export function fileToCompile(fileName: string): SourceFile | undefined {
  if (!SCRIPT_FILE.test(fileName) || isDependency(fileName)) return undefined;
  let bytes: Buffer;
  try {
    bytes = readFileSync(fileName);
  } catch {
    // Another hook may supply it. If not, Node says what is wrong.
    return undefined;
  }
  const file = { fileName, bytes, text: withoutByteOrderMark(decode(bytes)) };
  if (TYPESCRIPT_FILE.test(fileName)) return file;
  const job = jobFor(fileName, declaredFormatOf(fileName) ?? "module");
  return mayUsePinInit(file.text, job.settings) || mayNeedLowering(file.text, job)
    ? file
    : undefined;
}

/** `loaded` is what the hooks before ours made of the file. Nothing if that can run as it is. */
export function compileFile(
  { fileName, bytes, text }: SourceFile,
  format: Format,
  loaded: string | undefined,
): string | undefined {
  const isAsOnDisk =
    loaded === undefined || withoutByteOrderMark(loaded) === withoutByteOrderMark(String(bytes));
  const source = isAsOnDisk ? text : loaded;
  const job = jobFor(fileName, format);
  const options = [job, meaningfulOptionsFor(fileName), HAS_USING, isAsOnDisk];
  return cached({ fileName, source, options }, () => {
    // Some errors show only in TypeScript, and another hook may have compiled that away.
    const errors = !isAsOnDisk && errorsOnDisk(fileName, job.settings);
    if (errors && !errors.includes("[syntax-error]")) throw sourceError(errors);
    const output = compile(isAsOnDisk ? source : withTraceableImports(source), job);
    if (!output) return undefined;
    const { code, map } = format === "module" ? output : withRealRequire(output);
    return withInlineMap(code, map);
  });
}
