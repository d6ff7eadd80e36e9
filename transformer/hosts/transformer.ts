import path from "node:path";
import type TS from "typescript";
import { analyze, type Analysis } from "../pipeline/analyze.js";
import { problem, rangeOf, type Problem } from "../diagnostics/problem.js";
import { emitNodes } from "../emit/nodes.js";
import { mayUsePinInit } from "../find/modules.js";
import { lower } from "../pipeline/generate.js";
import {
  optionsOfEntry,
  settingsOf,
  type Format,
  type Options,
  type Settings,
} from "../settings/options.js";
import { isOverflow } from "../syntax/overflow.js";
import type { Compiler } from "../syntax/tree.js";
import { fingerprint, hash } from "./cache/fingerprint.js";

interface Extras {
  readonly ts: Compiler;
  readonly addDiagnostic?: (diagnostic: TS.Diagnostic) => unknown;
}

interface Plugin {
  diagnose(file: TS.SourceFile): TS.DiagnosticWithLocation[];
  readonly transform: TS.TransformerFactory<TS.SourceFile>;
}

/** The builder behind `--watch`, `--build` and `--incremental` uses these internal methods. */
interface ProgramInternals extends TS.Program {
  getBindAndCheckDiagnostics: TS.Program["getSemanticDiagnostics"];
  emitBuildInfo(...args: unknown[]): TS.EmitResult;
  getEmitModuleFormatOfFile?(file: TS.SourceFile): TS.ModuleKind;
}

type VersionedFile = TS.SourceFile & { version?: string };

/** The format that the compiler emits, unless it keeps each statement as it is written. */
function formatOf(ts: Compiler, program: TS.Program, file: TS.SourceFile): Format | undefined {
  const kind = (program as ProgramInternals).getEmitModuleFormatOfFile?.(file);
  if (kind === undefined || kind === ts.ModuleKind.Preserve) return undefined;
  return kind >= ts.ModuleKind.ES2015 ? "module" : "commonjs";
}

/**
 * An incremental build skips a file whose version is in its build information, even if plain `tsc`
 * wrote that, or if our options have changed since. So such a file's version has to tell of us.
 */
function markVersions(program: TS.Program, settings: Settings): void {
  const { incremental, composite } = program.getCompilerOptions();
  if (!incremental && !composite) return;
  let mark: string | undefined;
  for (const file of program.getSourceFiles() as readonly VersionedFile[]) {
    if (!file.version || file.isDeclarationFile || !mayUsePinInit(file.text, settings)) continue;
    mark ??= hash(JSON.stringify([fingerprint(), settings.sources, settings.optimize]));
    file.version = `${file.version.split("+")[0]}+${mark}`;
  }
}

function diagnosticOf(
  ts: Compiler,
  found: Problem,
  file: TS.SourceFile,
): TS.DiagnosticWithLocation {
  const { start, end } = rangeOf(found, file);
  const { code, message: messageText } = found;
  const category = ts.DiagnosticCategory.Error;
  return { file, start, length: end - start, code, category, messageText };
}

function createPlugin(ts: Compiler, program: TS.Program, options: Options): Plugin {
  const { configFilePath } = program.getCompilerOptions();
  const root = typeof configFilePath === "string" ? path.dirname(configFilePath) : undefined;
  const settings = settingsOf(optionsOfEntry(options), root);
  markVersions(program, settings);
  const analyses = new WeakMap<TS.SourceFile, Analysis>();

  function analysisOf(file: TS.SourceFile): Analysis | undefined {
    if (file.isDeclarationFile || !mayUsePinInit(file.text, settings)) return undefined;
    if (!analyses.has(file)) {
      analyses.set(file, analyze(ts, file, { ...settings, format: formatOf(ts, program, file) }));
    }
    return analyses.get(file);
  }

  return {
    diagnose: (file) =>
      (analysisOf(file)?.problems ?? []).map((found) => diagnosticOf(ts, found, file)),
    transform: (context) => (file) => {
      const analysis = analysisOf(file);
      if (!analysis || analysis.problems.length > 0 || analysis.module.exports.size === 0)
        return file;
      const { module, plans } = analysis;
      const lowered = lower(module, plans, settings.optimize);
      return lowered.edits.length > 0 ? emitNodes(ts, module, lowered, context) : file;
    },
  };
}

/** Reports errors as the checker's own, so that they also stop `--noEmit` and clear in `--watch`. */
function extendProgram(ts: Compiler, program: ProgramInternals, plugin: Plugin): TS.Program {
  const { noCheck, noResolve, suppressOutputPathCheck } = program.getCompilerOptions();
  // `transpileModule`, which tools use to skip the check, asks only for errors of syntax.
  const onlyTranspiles = !!noResolve && !!suppressOutputPathCheck;
  const methods = onlyTranspiles
    ? (["getSyntacticDiagnostics"] as const)
    : (["getSemanticDiagnostics", "getBindAndCheckDiagnostics"] as const);
  for (const method of methods) {
    const original = program[method];
    program[method] = (file?: TS.SourceFile, ...rest: []) => [
      ...(original(file, ...rest) as TS.DiagnosticWithLocation[]),
      ...(file ? [file] : program.getSourceFiles())
        .filter((each) => !program.isSourceFileFromExternalLibrary(each))
        .flatMap(plugin.diagnose),
    ];
  }

  const { emit, emitBuildInfo } = program;
  let hasFailed = false;
  program.emit = (file, write, token, onlyDeclarations, transformers, ...rest: []) => {
    // `--noCheck` asks for no errors, so those of a file that stays unexpanded are told again here.
    const errors: TS.Diagnostic[] = [];
    let current: TS.SourceFile | undefined;
    const transform: Plugin["transform"] = (context) => (each) => {
      current = each;
      if (!onlyTranspiles) errors.push(...plugin.diagnose(each));
      return plugin.transform(context)(each);
    };
    // First, so that other transformers meet no macro.
    const before = [transform, ...(transformers?.before ?? [])];
    let result: TS.EmitResult = { emitSkipped: true, diagnostics: [] };
    try {
      result = emit(file, write, token, onlyDeclarations, { ...transformers, before }, ...rest);
    } catch (error) {
      if (!current || !isOverflow(error)) throw error;
      errors.push(
        diagnosticOf(ts, problem("limit-exceeded", "nesting", { start: 0, end: 0 }), current),
      );
    }
    hasFailed ||= errors.length > 0;
    return { ...result, diagnostics: [...result.diagnostics, ...errors] };
  };
  // `--build --noCheck` takes a project for up to date even if its build information has errors.
  program.emitBuildInfo = (...args) =>
    noCheck && hasFailed ? { emitSkipped: true, diagnostics: [] } : emitBuildInfo(...args);
  return program;
}

/**
 * The entry for ts-patch, which calls it. Name it in `tsconfig.json`.
 *
 * @example
 * "plugins": [{ "transform": "pin-init/transformer", "transformProgram": true }]
 */
export default function transformer(program: unknown, ...rest: unknown[]): unknown {
  const [options, extras] = rest.slice(-2) as [Options, Extras | undefined];
  if (!extras?.ts) {
    throw new TypeError(
      "pin-init/transformer is an entry for ts-patch. In a bundler, use the plugin for that bundler.",
    );
  }
  const plugin = createPlugin(extras.ts, program as TS.Program, options);
  const { addDiagnostic } = extras;
  if (!addDiagnostic) return extendProgram(extras.ts, program as ProgramInternals, plugin);

  const transformAndReport: TS.TransformerFactory<TS.SourceFile> = (context) => (file) => {
    for (const diagnostic of plugin.diagnose(file)) addDiagnostic(diagnostic);
    return plugin.transform(context)(file);
  };
  return transformAndReport;
}
