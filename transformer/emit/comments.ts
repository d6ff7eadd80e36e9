import type TS from "typescript";
import { isLine, type Code, type Line } from "../lower/code.js";
import type { Tree } from "../syntax/tree.js";

/**
 * The comments in `node` that stood in syntax which `code` replaces, such as after a key, by the
 * line break that they move to. One before an entry or an expression stays where it is.
 */
export function displacedComments(
  { ts, file }: Tree,
  node: TS.Node,
  code: Code,
): Map<Line, string[]> {
  const byLine = new Map<Line, string[]>();
  let found: string[] = [];
  let lastLine: Line | undefined;
  let cursor = node.getStart(file);

  /** Looks at the text up to `start`, and passes over what is kept from there to `end`. */
  function keep(start: number, end: number): void {
    const gap = file.text.slice(cursor, start);
    if (gap.includes("/")) found.push(...commentsIn(ts, gap));
    cursor = Math.max(cursor, end);
  }

  for (const piece of code) {
    if (typeof piece === "string") continue;
    if (!isLine(piece)) keep(piece.pos, piece.end);
    else if (piece.entry || piece.closes) {
      if (piece.entry) keep(piece.entry.pos, piece.entry.getStart(file));
      else keep(piece.closes!.properties.end, piece.closes!.end);
      byLine.set((lastLine = piece), found);
      found = [];
    }
  }
  keep(node.end, node.end);
  if (lastLine) byLine.get(lastLine)!.push(...found);
  return byLine;
}

function commentsIn(ts: Tree["ts"], text: string): string[] {
  const { EndOfFileToken, SingleLineCommentTrivia, MultiLineCommentTrivia } = ts.SyntaxKind;
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, undefined, text);
  const comments: string[] = [];
  for (let kind; (kind = scanner.scan()) !== EndOfFileToken;) {
    const isComment = kind === SingleLineCommentTrivia || kind === MultiLineCommentTrivia;
    // In a template type, what looks like the start of a comment may have no end.
    if (isComment && !scanner.isUnterminated()) comments.push(scanner.getTokenText());
  }
  return comments;
}
