import path from "node:path";
import type TS from "typescript";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { problem, type Problem } from "../diagnostics/problem.js";
import { mayUsePinInit } from "../find/modules.js";
import { analyze } from "../pipeline/analyze.js";
import { expandText } from "../pipeline/expand-text.js";
import type { Settings } from "../settings/options.js";
import { withoutByteOrderMark } from "../source/decode.js";
import { loadCompiler } from "../source/parser.js";
import { scriptOf, type Script } from "../source/script.js";
import { findWarnings } from "../warnings/find-warnings.js";
import type { Warning } from "../warnings/warning.js";
import { Failure } from "./failure.js";
import { unlessTooDeep } from "../syntax/overflow.js";
import { typedProject, type TypedProject } from "./program.js";
import { findTsconfig, projectsFrom, settingsIn } from "./projects.js";
import { readSource } from "./read-source.js";
import { counted, reportFindings, type Finding } from "./report.js";
import { typedFieldProblems } from "./typed-fields.js";

interface Input {
  readonly fileName: string;
  readonly source: string;
  readonly damagedLine: number | undefined;
  readonly script: Script;
}

const REFUSES_FILE = new Set(["syntax-error", "limit-exceeded"]);

/** `pin-init check`. Paths in `sources` are absolute. */
export function check(
  given: string | undefined,
  sources: readonly string[],
  strict: boolean,
): number {
  const tsconfig = findTsconfig(given);
  const checked = new Set<string>();
  const findings: Finding[] = [];
  for (const [file, project] of projectsFrom(tsconfig)) {
    const own = settingsIn(file, project);
    const settings = { ...own, sources: [...own.sources, ...sources], hostless: true };
    const inputs = project.fileNames.map(inputOf);
    const typed = typedProject(
      inputs.map(({ script }) => script),
      project.options,
    );
    for (const input of inputs.filter(({ fileName }) => !checked.has(fileName))) {
      checked.add(input.fileName);
      findings.push(...checkFile(input, typed, settings));
    }
  }
  if (checked.size === 0) {
    throw new Failure(`${path.relative(".", tsconfig)} includes no files. Correct its "include".`);
  }
  if (findings.length > 0) return reportFindings(findings, strict);
  console.log(`Found no errors in ${counted(checked.size, "file")}.`);
  return 0;
}

function inputOf(fileName: string): Input {
  const { text, damagedLine } = readSource(fileName);
  const source = withoutByteOrderMark(text);
  return { fileName, source, damagedLine, script: scriptOf(source, fileName) };
}

function checkFile(input: Input, { program, files }: TypedProject, settings: Settings): Finding[] {
  const { fileName, source, damagedLine, script } = input;
  const file = files.get(script);
  if (file?.isDeclarationFile) return [];
  const namesUs = mayUsePinInit(source, settings);
  const errorOf = (found: Problem): Finding => findingOf(found, "error", input);
  if (namesUs && damagedLine !== undefined) return [errorOf(notUtf8(source, damagedLine))];

  const errors = expandText(source, fileName, settings).diagnostics.map((diagnostic): Finding => ({
    diagnostic: shown(diagnostic),
    source,
  }));
  const isRefused = errors.some(({ diagnostic: { name } }) => REFUSES_FILE.has(name));
  if (isRefused) return errors;

  // Also a file that never names the package: it may extend a class of ours, or drop an initializer.
  const typed =
    file &&
    unlessTooDeep(() => {
      const analysis = analyze(loadCompiler(), file, settings);
      const problems = typedFieldProblems(analysis, program.getTypeChecker());
      return [
        ...problems.map(errorOf),
        ...findWarnings(analysis, program).map((each) => findingOf(each, "warning", input)),
      ];
    });
  if (typed) return distinct([...errors, ...typed]);
  const tooDeep = problem("limit-exceeded", "nesting", { start: 0, end: 0 });
  return namesUs ? [errorOf(tooDeep), ...errors] : [];
}

function notUtf8(source: string, line: number): Problem {
  const before = source.split("\n", line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  const start = source.indexOf("\uFFFD", before);
  const found = problem("syntax-error", "parser", { start, end: start + 1 });
  return { ...found, message: "[syntax-error] This byte is not UTF-8. Save the file as UTF-8." };
}

const shown = (diagnostic: Diagnostic): Diagnostic => ({
  ...diagnostic,
  fileName: path.relative(".", diagnostic.fileName),
});

function findingOf(
  { name, code, message, at }: Problem | Warning,
  severity: "error" | "warning",
  { fileName, source }: Input,
): Finding {
  const { start, end } = "start" in at ? at : { start: at.getStart(), end: at.end };
  const file = "start" in at ? ({ text: source } as TS.SourceFileLike) : at.getSourceFile();
  const { line, character } = loadCompiler().getLineAndCharacterOfPosition(file, start);
  const place = { start, end, line: line + 1, column: character + 1 };
  const diagnostic = { name, code, message, fileName: path.relative(".", fileName), ...place };
  return { diagnostic, source, severity };
}

/** In source order. An error that both syntax and types show stays once, and hides a warning there. */
function distinct(findings: readonly Finding[]): Finding[] {
  const errors = findings.filter(({ severity }) => severity !== "warning");
  const byPlace = new Map(
    errors.map((each) => [`${each.diagnostic.name} ${each.diagnostic.start}`, each]),
  );
  const taken = new Set(errors.map(({ diagnostic }) => diagnostic.start));
  const warnings = findings.filter(({ diagnostic }) => !taken.has(diagnostic.start));
  return [...byPlace.values(), ...warnings].sort(
    (first, second) => first.diagnostic.start - second.diagnostic.start,
  );
}
