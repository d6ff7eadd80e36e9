import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";
import type TS from "typescript";
import type { Compiler } from "../syntax/tree.js";

let tsMorph: typeof TsMorph | undefined;
let compiler: Compiler | undefined;

/** Loading takes longer than expanding a hundred files, so it waits for one that needs it. */
export function loadTsMorph(): typeof TsMorph {
  return (tsMorph ??= createRequire(import.meta.url)("ts-morph") as typeof TsMorph);
}

/** The compiler inside ts-morph, so that parsing does not depend on the user's TypeScript. */
export function loadCompiler(): Compiler {
  // Copied, because each of the module's exports is a getter.
  return (compiler ??= { ...(loadTsMorph().ts as unknown as Compiler) });
}

export function parseSource(code: string, fileName: string): TS.SourceFile {
  const ts = loadCompiler();
  const options: TS.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile(fileName, code, options);
}

export function syntaxErrorsOf(file: TS.SourceFile): readonly TS.DiagnosticWithLocation[] {
  return (file as TS.SourceFile & { parseDiagnostics: TS.DiagnosticWithLocation[] })
    .parseDiagnostics;
}
