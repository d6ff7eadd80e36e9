// By name: in the CommonJS build, a default import of an ES module is its whole namespace.
import { MagicString } from "magic-string";
import type TS from "typescript";
import { analyze } from "./analyze.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { withoutByteOrderMark } from "../source/decode.js";
import { problem, rangeOf, type Problem } from "../diagnostics/problem.js";
import { emitText } from "../emit/text.js";
import type { Expansion } from "./expansion.js";
import { mayUsePinInit } from "../find/modules.js";
import { MAX_FILE_LENGTH } from "../settings/limits.js";
import { lower } from "./generate.js";
import type { Settings } from "../settings/options.js";
import { loadParser, parseSource, syntaxErrorsOf } from "../source/parser.js";
import { scriptOf } from "../source/script.js";
import { unlessTooDeep } from "../syntax/overflow.js";

const OUR_SPECIFIER =
  /(?:from|import|require)[\s(]{0,20}["'`]pin-init(?:-runtime)?(?:\/memory)?["'`]/;

/** `expand`, for hosts that have checked their options already. */
export function expandText(code: string, fileName: string, settings: Settings): Expansion {
  if (!mayUsePinInit(code, settings)) return { code, map: null, diagnostics: [] };
  if (code.length > MAX_FILE_LENGTH) return refuseFile(code, fileName, "length");
  return (
    unlessTooDeep(() => expandParsed(code, fileName, settings)) ??
    refuseFile(code, fileName, "nesting")
  );
}

function expandParsed(code: string, fileName: string, settings: Settings): Expansion {
  const source = withoutByteOrderMark(code);
  const script = scriptOf(source, fileName);
  const file = parseSource(script.text, script.fileName);
  const { module, plans, problems } = analyze(loadParser(), file, settings);
  // A file that only mentions the package may be in a dialect that its host knows. One that
  // imports it has to parse, or a macro could go unseen.
  const mustParse =
    module.importsUs ||
    OUR_SPECIFIER.test(script.text) ||
    (settings.hostless && script.text.includes("pin-init"));
  const syntaxProblems = mustParse ? syntaxProblemsOf(file) : [];
  const found = syntaxProblems.length > 0 ? syntaxProblems : problems;
  const lowered =
    found.length === 0 && module.exports.size > 0 && lower(module, plans, settings.optimize);
  if (!lowered || lowered.edits.length === 0) {
    return {
      code,
      map: null,
      diagnostics: found.map((each) => diagnosticOf(each, file, fileName)),
    };
  }
  const output = new MagicString(source);
  emitText(module, lowered, output);
  const { mappings } = output.generateMap({ hires: "boundary" });
  return {
    code: output.toString(),
    map: { version: 3, sources: [fileName], sourcesContent: [source], names: [], mappings },
    diagnostics: [],
  };
}

/** The first only: the rest are mostly its echoes. */
function syntaxProblemsOf(file: TS.SourceFile): Problem[] {
  return syntaxErrorsOf(file)
    .slice(0, 1)
    .map(({ start, length, messageText }) => {
      const message = loadParser().flattenDiagnosticMessageText(messageText, " ");
      return problem("syntax-error", "parser", { start, end: start + length }, message);
    });
}

export function diagnosticOf(found: Problem, file: TS.SourceFile, fileName: string): Diagnostic {
  const { name, code, message } = found;
  const { start, end } = rangeOf(found, file);
  const { line, character } = loadParser().getLineAndCharacterOfPosition(file, start);
  return { name, code, message, fileName, start, end, line: line + 1, column: character + 1 };
}

function refuseFile(code: string, fileName: string, limit: "length" | "nesting"): Expansion {
  const range = { start: 0, end: 0 };
  const { name, code: number, message } = problem("limit-exceeded", limit, range);
  const diagnostic = { name, code: number, message, fileName, ...range, line: 1, column: 1 };
  return { code, map: null, diagnostics: [diagnostic] };
}
