// Writes generated code into the source text. The user's own characters are never copied, only
// left in place, so the source map is exact and nested macros need no special care.
import type MagicString from "magic-string";
import type TS from "typescript";
import { isLine, type Edit, type Line, type Lowered } from "../lower/code.js";
import { headerPosition } from "../lower/header.js";
import type { Tree } from "../syntax/tree.js";
import { displacedComments } from "./comments.js";
import { Layout } from "./layout.js";

export function emitText(tree: Tree, { header, edits }: Lowered, output: MagicString): void {
  const { ts, file } = tree;
  const layout = new Layout(tree);
  // Outer edits first, so that inner ones can follow their indentation.
  for (const edit of edits.toSorted((a, b) => a.node.pos - b.node.pos || b.node.end - a.node.end)) {
    if (edit.kind === "replace") replace(edit, tree, layout, output);
    else addMembers(edit, file, layout, output);
  }
  const first = file.statements[headerPosition(ts, file)]!;
  output.prependLeft(first.getStart(file), header + layout.newline + layout.indentAt(first));
}

function replace({ node, code }: Edit, tree: Tree, layout: Layout, output: MagicString): void {
  const { file } = tree;
  const displaced = displacedComments(tree, node, code);
  const indents = layout.indentsFor(node, code);
  let cursor = node.getStart(file);
  // `return(0, f)(…)` must not become `return__pin…`.
  let pending = /[\w$]/.test(file.text[cursor - 1] ?? "") ? " " : "";
  let indent = indents(0);
  let entry: TS.Node | undefined;

  function flush(until: number): void {
    if (until > cursor) output.update(cursor, until, pending);
    else output.prependRight(until, pending);
    pending = "";
    cursor = until;
  }

  function breakLine(line: Line): void {
    indent = indents(line.depth);
    entry = line.entry;
    const lineBreak = layout.lineBreak(line, indent);
    const comments = displaced.get(line) ?? [];
    const newline = layout.newline + indent;
    for (const comment of comments) pending += newline + comment;
    pending +=
      comments.length > 0 && !/^[\r\n]/.test(lineBreak)
        ? newline + lineBreak.trimStart()
        : lineBreak;
    // Ends the chunk, so that the next line maps to its own entry.
    if (entry) flush(entry.getStart(file));
  }

  for (const piece of code) {
    if (typeof piece === "string") pending += piece;
    else if (isLine(piece)) breakLine(piece);
    else {
      flush(piece.pos === entry?.pos ? cursor : layout.startWithComments(piece));
      layout.noteIndent(piece, indent);
      cursor = piece.end;
    }
  }
  flush(node.end);
}

function addMembers(
  { node, code }: Edit & { kind: "add-members" },
  file: TS.SourceFile,
  layout: Layout,
  output: MagicString,
): void {
  const { members } = node;
  const outer = layout.indentAt(node);
  const inner = (members[0] && layout.ownIndent(members[0])) ?? layout.deeper(outer);
  const lineBreak = ({ depth }: Line): string =>
    layout.newline + (depth > 1 ? layout.deeper(inner) : inner);
  let text = code
    .map((piece) => (typeof piece === "string" ? piece : lineBreak(piece as Line)))
    .join("");
  if (!/^[ \t]*[\r\n]/.test(file.text.slice(members.pos, members.pos + 80))) {
    text += layout.newline + (members.length > 0 ? inner : outer);
  }
  output.appendLeft(members.pos, text);
}
