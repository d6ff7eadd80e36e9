import path from "node:path";
import type { CompilerOptions } from "ts-morph";
import type TS from "typescript";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { withoutByteOrderMark } from "../diagnostics/format.js";
import { diagnosticOf, expandText } from "../pipeline/expand-text.js";
import { mayUsePinInit } from "../find/modules.js";
import type { Settings } from "../settings/options.js";
import { loadTsMorph } from "../source/parser.js";
import { scriptOf } from "../source/script.js";
import { Failure } from "./failure.js";
import { findTsconfig, projectsFrom, settingsIn } from "./projects.js";
import { readSource } from "./read-source.js";
import { counted, reportErrors, type Finding } from "./report.js";
import { typedFieldProblems } from "./typed-fields.js";

/** `pin-init check`. Paths in `sources` are absolute. */
export function check(
  given: string | undefined,
  sources: readonly string[],
  _strict: boolean,
): number {
  const tsconfig = findTsconfig(given);
  const checked = new Set<string>();
  const findings: Finding[] = [];
  for (const [file, project] of projectsFrom(tsconfig)) {
    const own = settingsIn(file, project);
    const settings = { ...own, sources: [...own.sources, ...sources] };
    findings.push(...checkProject(project, settings, checked));
    for (const fileName of project.fileNames) checked.add(fileName);
  }
  if (checked.size === 0) {
    throw new Failure(`${path.relative(".", tsconfig)} includes no files. Correct its "include".`);
  }
  if (findings.length > 0) return reportErrors(findings);
  console.log(`Found no errors in ${counted(checked.size, "file")}.`);
  return 0;
}

function checkProject(
  { fileNames, options }: TS.ParsedCommandLine,
  settings: Settings,
  checked: ReadonlySet<string>,
): Finding[] {
  const compilerOptions = { ...options, allowJs: true } as CompilerOptions;
  const project = new (loadTsMorph().Project)({ compilerOptions });
  // Decoded here, since ts-morph reads only UTF-8.
  const files = fileNames.map((fileName) => {
    const source = withoutByteOrderMark(readSource(fileName).text);
    const script = scriptOf(source, fileName);
    const parsed = project.createSourceFile(script.fileName, script.text, { overwrite: true });
    return { fileName, source, parsed };
  });

  return files.flatMap(({ fileName, source, parsed }) => {
    if (checked.has(fileName) || parsed.isDeclarationFile() || !mayUsePinInit(source, settings))
      return [];
    const shown = path.relative(".", fileName);
    const found = expandText(source, fileName, settings).diagnostics.map((each) => ({
      ...each,
      fileName: shown,
    }));
    if (!found.some(({ name }) => name === "syntax-error" || name === "limit-exceeded")) {
      const checker = project.getTypeChecker().compilerObject as unknown as TS.TypeChecker;
      const file = parsed.compilerNode as unknown as TS.SourceFile;
      const typed = typedFieldProblems(file, checker, settings);
      found.push(...typed.map((problem) => diagnosticOf(problem, file, shown)));
    }
    return distinct(found).map((diagnostic) => ({ diagnostic, source }));
  });
}

/** In source order. Where the syntax and the types report the same error, the later one stays. */
function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const byPlace = new Map(diagnostics.map((each) => [`${each.name} ${each.start}`, each]));
  return [...byPlace.values()].sort((first, second) => first.start - second.start);
}
