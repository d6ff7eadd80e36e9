// The source map that an emitted file names in its last comment.
import { existsSync } from "node:fs";
import path from "node:path";
import { unescape } from "node:querystring";
import {
  FlattenMap,
  originalPositionFor,
  sourceContentFor,
  type TraceMap,
} from "@jridgewell/trace-mapping";
import { withoutByteOrderMark } from "../source/decode.js";
import { inlineMapOf, mapCommentOf } from "../source/map-comment.js";
import { loadCompiler } from "../source/parser.js";
import { Failure } from "./failure.js";
import { readSource } from "./read-source.js";
import type { Finding } from "./report.js";

export interface LinkedMap {
  readonly map: TraceMap;
  /** With every key that the file has. */
  readonly json: object;
  /** Missing if the map is in the comment itself. */
  readonly fileName: string | undefined;
}

export function linkedMapOf(code: string, owner: string): LinkedMap | undefined {
  const url = mapCommentOf(code)?.url;
  if (!url) return undefined;
  const inline = inlineMapOf(url);
  if (inline !== undefined) return { ...parseMap(inline, owner), fileName: undefined };
  // With `mapRoot` the comment says where the map will be served from, but it lies beside the file.
  const names = [url, url.split("?")[0]!].map((name) => path.join(owner, "..", unescape(name)));
  const fileName = [...names, `${owner}.map`].find(existsSync);
  return fileName ? { ...parseMap(readSource(fileName).text, owner), fileName } : undefined;
}

function parseMap(text: string, owner: string): Omit<LinkedMap, "fileName"> {
  try {
    const json = JSON.parse(withoutByteOrderMark(text));
    return { json, map: new FlattenMap(json) };
  } catch (error) {
    const reason = (error as Error).message;
    throw new Failure(`The source map of ${owner} is not valid (${reason}). Compile it again.`);
  }
}

/** The same error in the file that the user wrote, if the map leads to one. */
export function traceBack(finding: Finding, { map, fileName }: LinkedMap): Finding {
  const { diagnostic } = finding;
  const from = originalPositionFor(map, { line: diagnostic.line, column: diagnostic.column - 1 });
  if (from.source === null) return finding;
  const folder = path.dirname(fileName ?? diagnostic.fileName);
  const original = path.relative(".", path.resolve(folder, from.source));
  const text =
    sourceContentFor(map, from.source) ?? (existsSync(original) && readSource(original).text);
  if (!text) return finding;

  const source = withoutByteOrderMark(text);
  const lineStart = loadCompiler().createSourceFile(original, source, 0).getLineStarts()[
    from.line - 1
  ];
  if (lineStart === undefined) return finding;
  const start = lineStart + from.column;
  // Where the compiler changed the code at fault, its length says nothing: mark only its start.
  const faulty = withoutByteOrderMark(finding.source).slice(diagnostic.start, diagnostic.end);
  const end = start + (source.startsWith(faulty, start) ? faulty.length : 1);
  const place = { fileName: original, start, end, line: from.line, column: from.column + 1 };
  return { diagnostic: { ...diagnostic, ...place }, source };
}
