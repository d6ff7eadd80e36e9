import type TS from "typescript";
import { isLine, type Code, type Line } from "../lower/code.js";
import { closest, type Tree } from "../syntax/tree.js";

/** Makes generated text follow the file's line breaks, indentation and comments. */
export class Layout {
  readonly newline: string;
  readonly #tree: Tree;
  readonly #text: string;
  /** The indentation of the generated line that each of the user's nodes has moved to. */
  readonly #moved = new Map<TS.Node, string>();

  constructor(tree: Tree) {
    this.#tree = tree;
    this.#text = tree.file.text;
    this.newline = this.#text[this.#text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
  }

  noteIndent(node: TS.Node, indent: string): void {
    this.#moved.set(node, indent);
  }

  /** The indentation of the line on which `node` starts. */
  indentAt(node: TS.Node): string {
    const { file } = this.#tree;
    const start = node.getStart(file);
    // Bounded, or a minified file would be scanned from its start for every macro.
    const before = this.#text.slice(Math.max(0, start - 1000), start);
    const lineStart = start - before.length + before.lastIndexOf("\n") + 1;
    const moved = closest(this.#tree, node, (outer) => this.#moved.has(outer) && outer);
    if (moved && moved.getStart(file) >= lineStart) return this.#moved.get(moved)!;
    return /^[ \t]*/.exec(this.#text.slice(lineStart, start))![0];
  }

  /** The indentation of `node`, if it is the first thing on its line. */
  ownIndent(node: TS.Node): string | undefined {
    return /\n([ \t]*)$/.exec(this.#trivia(node))?.[1];
  }

  deeper(indent: string): string {
    return indent + (indent.endsWith("\t") ? "\t" : "  ");
  }

  /** The indentation at each depth of the code that replaces `node`. */
  indentsFor(node: TS.Node, code: Code): (depth: number) => string {
    const first = code.find((piece) => typeof piece !== "string" && isLine(piece) && piece.entry);
    const outer = this.indentAt(node);
    const inner = (first && this.ownIndent((first as Line).entry!)) ?? this.deeper(outer);
    return (depth) => (depth === 0 ? outer : depth === 1 ? inner : this.deeper(inner));
  }

  /** A line break, with the comments and blank lines that stood at this place in the literal. */
  lineBreak({ entry, closes }: Line, indent: string): string {
    const plain = this.newline + indent;
    if (closes) return this.#text.slice(closes.properties.end, closes.end - 1).trimEnd() + plain;
    const trivia = entry ? this.#trivia(entry) : "";
    return trivia.includes("\n") ? trivia : plain + trivia.trimStart();
  }

  startWithComments(node: TS.Node): number {
    const trivia = this.#trivia(node);
    return node.pos + trivia.length - trivia.trimStart().length;
  }

  #trivia(node: TS.Node): string {
    return this.#text.slice(node.pos, node.getStart(this.#tree.file));
  }
}
