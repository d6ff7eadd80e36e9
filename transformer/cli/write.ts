import { accessSync, constants, statSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import writeFileAtomic from "write-file-atomic";
import { expandText } from "../pipeline/expand-text.js";
import type { Settings } from "../settings/options.js";
import { composeMaps, dataUrlOf } from "../emit/source-maps.js";
import { mapCommentOf } from "../source/map-comment.js";
import { Failure, onFile } from "./failure.js";
import { linkedMapOf, traceBack } from "./linked-map.js";
import { readSource, refuseIfDamaged } from "./read-source.js";
import { counted, reportErrors, type Finding } from "./report.js";

interface Outcome {
  readonly findings: readonly Finding[];
  readonly writes: readonly (readonly [fileName: string, text: string])[];
}

/** `pin-init expand --write DIR…` */
export function write(folders: readonly string[], settings: Settings): number {
  const unemitted = settings.sources.find((source) => /^\..*\.[cm]?tsx?$/.test(source));
  if (unemitted) {
    throw new Failure(`Emitted code does not import ${unemitted}. Name its output in --source.`);
  }
  const files = [...new Set(folders.flatMap(filesIn))];
  const outcomes = files.map((fileName) => outcomeOf(fileName, settings));
  const findings = outcomes.flatMap((outcome) => outcome.findings);
  if (findings.length > 0) return reportErrors(findings, " No file was changed.");

  const writes = outcomes.flatMap((outcome) => outcome.writes);
  for (const [fileName] of writes) {
    onFile("write", fileName, () => accessSync(path.dirname(fileName), constants.W_OK));
  }
  for (const [fileName, text] of writes) {
    onFile("write", fileName, () => writeFileAtomic.sync(fileName, text));
  }
  const changed = outcomes.filter((outcome) => outcome.writes.length > 0).length;
  console.log(`Expanded ${changed} of ${counted(files.length, "file")}.`);
  return 0;
}

function filesIn(folder: string): string[] {
  if (!onFile("read", folder, () => statSync(folder)).isDirectory()) {
    throw new Failure(`${folder} is not a folder. --write takes the compiler's output folder.`);
  }
  const options = { cwd: folder, dot: true, ignore: "**/node_modules", followSymbolicLinks: false };
  const names = globSync("**/*.{js,mjs,cjs,jsx,vue,svelte}", options);
  if (names.length === 0) {
    throw new Failure(`${folder} has no JavaScript. Compile first, and name the output folder.`);
  }
  return names.sort().map((name) => path.relative(".", path.join(folder, name)));
}

function outcomeOf(fileName: string, settings: Settings): Outcome {
  const file = readSource(fileName);
  const { code, map, diagnostics } = expandText(file.text, fileName, settings);
  if (!map && diagnostics.length === 0) return { findings: [], writes: [] };
  refuseIfDamaged(fileName, file);
  const linked = linkedMapOf(file.text, fileName);
  if (!map) {
    const findings = diagnostics.map((diagnostic) => ({ diagnostic, source: file.text }));
    return {
      findings: findings.map((each) => (linked ? traceBack(each, linked) : each)),
      writes: [],
    };
  }

  const text = file.text.startsWith("\uFEFF") ? `\uFEFF${code}` : code;
  if (!linked) return { findings: [], writes: [[fileName, text]] };
  const composed = composeMaps(map, linked.json);
  if (!linked.fileName) return { findings: [], writes: [[fileName, withMap(text, composed)]] };
  const writes = [
    [fileName, text],
    [linked.fileName, JSON.stringify(composed)],
  ] as const;
  return { findings: [], writes };
}

function withMap(code: string, map: object): string {
  const { start, url } = mapCommentOf(code)!;
  return code.slice(0, start) + dataUrlOf(map) + code.slice(start + url.length);
}
