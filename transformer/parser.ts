import { createRequire } from "node:module";
import type TS from "typescript";
import type { Compiler } from "./syntax/tree.js";

let compiler: Compiler | undefined;

/**
 * The compiler inside ts-morph, so that parsing does not depend on the user's TypeScript. Loading
 * it takes longer than expanding a hundred files, so that waits for the first file that needs it.
 */
export function loadCompiler(): Compiler {
  return (compiler ??= createRequire(import.meta.url)("ts-morph").ts as Compiler);
}

export function parseSource(code: string, fileName: string): TS.SourceFile {
  const ts = loadCompiler();
  const options: TS.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile(fileName, code, options, true);
}

export function syntaxErrorsOf(file: TS.SourceFile): readonly TS.DiagnosticWithLocation[] {
  return (file as TS.SourceFile & { parseDiagnostics: TS.DiagnosticWithLocation[] })
    .parseDiagnostics;
}
