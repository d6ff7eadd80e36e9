import path from "node:path";
import type TS from "typescript";
import { analyze, type Analysis } from "../pipeline/analyze.js";
import { rangeOf } from "../diagnostics/problem.js";
import { emitNodes } from "../emit/nodes.js";
import { mayUsePinInit } from "../find/modules.js";
import { lower } from "../pipeline/generate.js";
import { optionsOfEntry, settingsOf, type Options } from "../settings/options.js";
import type { Compiler } from "../syntax/tree.js";

interface Extras {
  readonly ts: Compiler;
  readonly addDiagnostic?: (diagnostic: TS.Diagnostic) => unknown;
}

interface Plugin {
  diagnose(file: TS.SourceFile): TS.Diagnostic[];
  readonly transform: TS.TransformerFactory<TS.SourceFile>;
}

/** The builder behind `--watch`, `--build` and `--incremental` asks this internal method. */
interface ProgramInternals extends TS.Program {
  getBindAndCheckDiagnostics: TS.Program["getSemanticDiagnostics"];
}

function createPlugin(ts: Compiler, program: TS.Program, options: Options): Plugin {
  const { configFilePath } = program.getCompilerOptions();
  const root = typeof configFilePath === "string" ? path.dirname(configFilePath) : undefined;
  const settings = settingsOf(optionsOfEntry(options), root);
  const analyses = new WeakMap<TS.SourceFile, Analysis>();

  function analysisOf(file: TS.SourceFile): Analysis | undefined {
    if (file.isDeclarationFile || !mayUsePinInit(file.text, settings)) return undefined;
    if (!analyses.has(file)) analyses.set(file, analyze(ts, file, settings));
    return analyses.get(file);
  }

  return {
    diagnose: (file) =>
      (analysisOf(file)?.problems ?? []).map((problem) => {
        const { start, end } = rangeOf(problem, file);
        const { code, message: messageText } = problem;
        const category = ts.DiagnosticCategory.Error;
        return { file, start, length: end - start, code, category, messageText };
      }),
    transform: (context) => (file) => {
      const analysis = analysisOf(file);
      if (!analysis || analysis.problems.length > 0 || analysis.plans.length === 0) return file;
      const { module, plans } = analysis;
      return emitNodes(module, lower(module, plans, settings.optimize), context);
    },
  };
}

/** Reports errors as the checker's own, so that they also stop `--noEmit` and clear in `--watch`. */
function extendProgram(program: ProgramInternals, plugin: Plugin): TS.Program {
  for (const method of ["getSemanticDiagnostics", "getBindAndCheckDiagnostics"] as const) {
    const original = program[method];
    program[method] = (file, ...rest) => [
      ...original(file, ...rest),
      ...(file ? [file] : program.getSourceFiles())
        .filter((each) => !program.isSourceFileFromExternalLibrary(each))
        .flatMap(plugin.diagnose),
    ];
  }
  const { emit } = program;
  program.emit = (file, write, token, onlyDeclarations, transformers, ...rest: []) => {
    // First, so that other transformers meet no macro.
    const before = [plugin.transform, ...(transformers?.before ?? [])];
    return emit(file, write, token, onlyDeclarations, { ...transformers, before }, ...rest);
  };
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
  if (!addDiagnostic) return extendProgram(program as ProgramInternals, plugin);

  const transformAndReport: TS.TransformerFactory<TS.SourceFile> = (context) => (file) => {
    for (const diagnostic of plugin.diagnose(file)) addDiagnostic(diagnostic);
    return plugin.transform(context)(file);
  };
  return transformAndReport;
}
