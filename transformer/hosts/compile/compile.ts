// For hosts with no compiler of their own: expands a file, and compiles what Node cannot run.
import { pathToFileURL } from "node:url";
import { composeMaps } from "../../emit/source-maps.js";
import { withoutByteOrderMark } from "../../source/decode.js";
import { TYPESCRIPT_FILE, isDependency } from "../../source/file-names.js";
import { inlineMapOf, mapCommentOf } from "../../source/map-comment.js";
import { loadCompiler } from "../../source/parser.js";
import { expandOrThrow } from "../transform.js";
import { hasSyntaxToLower } from "./javascript.js";
import type { Job, Output } from "./job.js";
import { stripTypes } from "./strip-types.js";
import { compileWithTypeScript } from "./typescript.js";

export type Step = (code: string, job: Job) => Output | undefined;

const expand: Step = (code, { fileName, settings, format }) =>
  isDependency(fileName) ? undefined : expandOrThrow(code, fileName, { ...settings, format });

export const lower: Step = (code, job) => {
  if (!TYPESCRIPT_FILE.test(job.fileName) && !hasSyntaxToLower(code, job)) return undefined;
  return stripTypes(code, job) ?? compileWithTypeScript(code, job);
};

/** Expands, then takes the `steps`. Nothing if the file can run as it is. */
export function compile(given: string, job: Job, steps: Step[] = [lower]): Output | undefined {
  const source = withoutByteOrderMark(given);
  // It will be needed, and has a parser: a second one would have to be loaded and warmed up.
  if (job.format === "commonjs" && TYPESCRIPT_FILE.test(job.fileName)) loadCompiler();
  let output: Output | undefined;
  for (const step of [expand, ...steps]) {
    const next = step(output?.code ?? source, job);
    if (next) output = output ? { code: next.code, map: composeMaps(next.map, output.map) } : next;
  }
  if (!output) return undefined;
  // Jest takes a source for a path, and Node for a URL.
  const sources = [job.host === "jest" ? job.fileName : pathToFileURL(job.fileName).href];
  const map = { ...output.map, sources, sourcesContent: [source] };
  return { code: output.code, map: throughEarlierMap(map, source) };
}

/** Another hook may have compiled the file before we got it. */
function throughEarlierMap(map: object, source: string): object {
  const earlier = inlineMapOf(mapCommentOf(source)?.url ?? "");
  try {
    return earlier ? composeMaps(map, earlier) : map;
  } catch {
    // Node, too, runs a file whose map is broken.
    return map;
  }
}
