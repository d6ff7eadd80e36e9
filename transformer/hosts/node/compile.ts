// For hosts with no compiler of their own: expands a file, strips its types and lowers `using`.
import { pathToFileURL } from "node:url";
import type TS from "typescript";
import { withoutByteOrderMark } from "../../diagnostics/format.js";
import type { Settings } from "../../settings/options.js";
import { loadCompiler } from "../../source/parser.js";
import { composeMaps } from "../../emit/source-maps.js";
import { sourceError, transform } from "../transform.js";
import { tsconfigFor } from "../../source/tsconfig.js";

export type Format = "module" | "commonjs";

export interface Job {
  readonly fileName: string;
  readonly format: Format;
  readonly settings: Settings;
  readonly before?: TS.TransformerFactory<TS.SourceFile>[];
}

export function compile(source: string, job: Job): { code: string; map: object } {
  const { fileName, format, settings, before = [] } = job;
  const ts = loadCompiler();
  const expanded = transform(source, fileName, settings);
  const output = ts.transpileModule(expanded?.code ?? withoutByteOrderMark(source), {
    // The host decides the format, and .mts or .cts would overrule it.
    fileName: fileName.replace(/\.[cm]([jt]s)$/, ".$1"),
    compilerOptions: compilerOptionsFor(fileName, format),
    transformers: { before },
    reportDiagnostics: true,
  });
  const error = output.diagnostics?.find(({ file }) => file);
  if (error) throw syntaxError(error as TS.DiagnosticWithLocation, fileName);
  const own = JSON.parse(output.sourceMapText!) as object;
  const map = expanded ? composeMaps(own, expanded.map) : own;
  return {
    code: output.outputText.replace(/\/\/# sourceMappingURL=.*$/, ""),
    map: {
      ...map,
      sources: [pathToFileURL(fileName).href],
      sourcesContent: [withoutByteOrderMark(source)],
    },
  };
}

/** Our own target and format, with those of the user's options that change what code means. */
function compilerOptionsFor(fileName: string, format: Format): TS.CompilerOptions {
  const { JsxEmit, ModuleKind, ScriptTarget, convertCompilerOptionsFromJson } = loadCompiler();
  const { options } = convertCompilerOptionsFromJson(tsconfigFor(fileName).compilerOptions, "");
  const { jsx = JsxEmit.Preserve, target = ScriptTarget.ES2022 } = options;
  const keepsJsx = jsx === JsxEmit.Preserve || jsx === JsxEmit.ReactNative;
  return {
    target: ScriptTarget.ES2022,
    module: format === "module" ? ModuleKind.ESNext : ModuleKind.CommonJS,
    sourceMap: true,
    alwaysStrict: true,
    jsx: keepsJsx ? JsxEmit.ReactJSX : jsx,
    jsxFactory: options.jsxFactory,
    jsxFragmentFactory: options.jsxFragmentFactory,
    jsxImportSource: options.jsxImportSource,
    experimentalDecorators: options.experimentalDecorators,
    emitDecoratorMetadata: options.emitDecoratorMetadata,
    useDefineForClassFields: options.useDefineForClassFields ?? target >= ScriptTarget.ES2022,
    verbatimModuleSyntax: options.verbatimModuleSyntax,
  };
}

function syntaxError({ file, start, messageText }: TS.DiagnosticWithLocation, name: string): Error {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  const message = loadCompiler().flattenDiagnosticMessageText(messageText, " ");
  return sourceError(`${name}:${line + 1}:${character + 1} - error: ${message}`);
}
