import type * as CodeFrame from "@babel/code-frame";
import { withoutByteOrderMark } from "../source/decode.js";
import { lazy } from "../source/lazy.js";
import type { Diagnostic } from "./diagnostic.js";

const frames = lazy<typeof CodeFrame>("@babel/code-frame");

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
const [RED, PLAIN] = ["\u001B[31m", "\u001B[39m"];
// A frame of a minified file would bury the message.
const MAX_FRAME_LENGTH = 4000;

function codeFrame(diagnostic: Diagnostic, source: string, colour: boolean): string {
  const { line, column, start, end } = diagnostic;
  const code = withoutByteOrderMark(source);
  const covered = code.slice(start, end).split(LINE_BREAK);
  const last = covered.at(-1)!.length + (covered.length === 1 ? column : 1);
  const location = {
    start: { line, column },
    end: { line: line + covered.length - 1, column: last },
  };
  const frame = frames().codeFrameColumns(code, location, { forceColor: colour, linesBelow: 1 });
  return frame.length > MAX_FRAME_LENGTH ? "" : frame;
}

/** The diagnostics of one file, each with its position and a code frame. */
export function formatDiagnostics(
  diagnostics: readonly Diagnostic[],
  source: string,
  colour = false,
): string {
  return diagnostics
    .map((diagnostic) => {
      const { fileName, line, column, code, message } = diagnostic;
      const label = colour ? `${RED}error${PLAIN}` : "error";
      const heading = `${fileName}:${line}:${column} - ${label} ${code}: ${message}`;
      return `${heading}\n${codeFrame(diagnostic, source, colour)}`.trimEnd();
    })
    .join("\n\n");
}
