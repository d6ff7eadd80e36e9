import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";
import type TS from "typescript";
import type { Compiler, Parser } from "../syntax/tree.js";
import { OWN_FILES } from "./file-names.js";
import { lazy } from "./lazy.js";

let compiler: Compiler | undefined;
let parser: Parser | undefined;

/** Loading takes longer than expanding a hundred files, so it waits for one that needs it. */
export const loadTsMorph: () => typeof TsMorph = lazy("ts-morph");

function requireInTsMorph(name: string): unknown {
  return createRequire(createRequire(import.meta.url).resolve("ts-morph"))(name);
}

/** The compiler inside ts-morph, so that parsing does not depend on the user's TypeScript. */
export function loadCompiler(): Compiler {
  // By its path, since the rest of ts-morph would add a third to the time. Copied, because each of
  // the module's exports is a getter.
  return (compiler ??= {
    ...(requireInTsMorph("@ts-morph/common/dist/typescript.js") as Compiler),
  });
}

const parserAlone = lazy<Parser>(`${OWN_FILES}transformer/parser.cjs`);

/** All that an expansion needs. Once the whole compiler is there, that serves, and is warm. */
export function loadParser(): Parser {
  return compiler ?? (parser ??= { ...parserAlone() });
}

/** The text of that compiler's `lib.*.d.ts` files, by name. */
export function loadLibraryFiles(): Map<string, string> {
  const common = requireInTsMorph("@ts-morph/common") as {
    getLibFiles(): { fileName: string; text: string }[];
  };
  return new Map(common.getLibFiles().map(({ fileName, text }) => [fileName, text]));
}

export function parseSource(code: string, fileName: string): TS.SourceFile {
  const ts = loadParser();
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
