import type TS from "typescript";
import { TYPESCRIPT_FILE } from "../../source/file-names.js";
import { loadCompiler } from "../../source/parser.js";
import { sourceError } from "../../source/source-error.js";
import { keepDynamicImports } from "./dynamic-import.js";
import type { Job, Output } from "./job.js";
import { emitWithTypes } from "./metadata.js";
import { meaningfulOptionsFor } from "./options.js";

const IMPORT_EQUALS = /\bimport\s+[^\s=]+\s*=\s*require\b/;

/** Compiles one file to ES2022, with no type check. */
export function compileWithTypeScript(code: string, job: Job): Output {
  const { fileName, format, host } = job;
  const ts = loadCompiler();
  const { module, ...meaningful } = meaningfulOptionsFor(fileName);
  const isTypeScript = TYPESCRIPT_FILE.test(fileName);
  // Only for Node's own formats does TypeScript give `import a = require()` a `require` to call.
  const makesRequire = format === "module" && IMPORT_EQUALS.test(code);
  const esModule = makesRequire ? "NodeNext" : "ESNext";
  const compilerOptions: TS.CompilerOptions = {
    ...ts.convertCompilerOptionsFromJson(meaningful, "").options,
    ...(!isTypeScript && { alwaysStrict: false }),
    target: ts.ScriptTarget.ES2022,
    module:
      ts.ModuleKind[job.keepsImports ? "Preserve" : format === "module" ? esModule : "CommonJS"],
    sourceMap: true,
  };
  const before =
    host === "node" && format === "commonjs" ? [keepDynamicImports(isTypeScript && !module)] : [];
  if (makesRequire) {
    before.push(() => (file) => Object.assign(file, { impliedNodeFormat: ts.ModuleKind.ESNext }));
  }
  // The host decides the format, and .mts or .cts would overrule it. For .d.ts there is no output.
  const plainName = fileName.replace(/(?:\.d)?\.[cm]?([jt]s)$/, ".$1");
  const request = {
    fileName: plainName,
    compilerOptions,
    transformers: { before },
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };

  let output = ts.transpileModule(code, { ...request, reportDiagnostics: true });
  const error = output.diagnostics?.find(({ file }) => file);
  if (error) throw syntaxError(error as TS.DiagnosticWithLocation, fileName);
  if (output.outputText.includes('__metadata("design:')) {
    output = emitWithTypes(code, job, compilerOptions, { before });
  }
  return {
    code: output.outputText.slice(0, output.outputText.lastIndexOf("//# sourceMappingURL=")),
    map: JSON.parse(output.sourceMapText!) as object,
  };
}

function syntaxError({ file, start, messageText }: TS.DiagnosticWithLocation, name: string): Error {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  const message = loadCompiler().flattenDiagnosticMessageText(messageText, " ");
  return sourceError(`${name}:${line + 1}:${character + 1} - error: ${message}`);
}
