import type TS from "typescript";
import type * as parser from "./parser.js";

export type Compiler = typeof TS;
export type Parser = typeof parser;
export type Name = TS.Identifier | TS.PrivateIdentifier;

/** A source file, with what one walk over it found. Every later stage works from these indexes. */
export interface Tree {
  readonly ts: Parser;
  readonly file: TS.SourceFile;
  /** Every name outside type annotations, by its text. */
  readonly names: ReadonlyMap<string, readonly Name[]>;
  /** Calls that may load a module: `import()`, and any call of a string. */
  readonly loadingCalls: readonly TS.CallExpression[];
  /** Calls with two arguments, as a macro has. */
  readonly pairCalls: readonly TS.CallExpression[];
  /** Every `await` and `yield`. */
  readonly suspensions: readonly TS.Node[];
  readonly classes: readonly TS.ClassLikeDeclaration[];
  /** Use this, not `node.parent`, which is stale once another transformer has changed the file. */
  parentOf(node: TS.Node): TS.Node;
}

export function indexTree(ts: Parser, file: TS.SourceFile): Tree {
  const { SyntaxKind: Kind, forEachChild } = ts;
  const { Identifier, PrivateIdentifier, FirstTypeNode, LastTypeNode, LastToken } = Kind;
  const { CallExpression, ImportKeyword, AwaitExpression, YieldExpression } = Kind;
  const { ClassDeclaration, ClassExpression } = Kind;
  const names = new Map<string, Name[]>();
  const loadingCalls: TS.CallExpression[] = [];
  const pairCalls: TS.CallExpression[] = [];
  const suspensions: TS.Node[] = [];
  const classes: TS.ClassLikeDeclaration[] = [];
  const movedParents = new Map<TS.Node, TS.Node>();
  // Linking a freshly parsed file on the way saves the parser a walk of its own.
  const unlinked = !file.endOfFileToken.parent && ts.isParseTreeNode(file);

  // A stack of our own, since generated code can nest deeper than the call stack allows.
  const pending: TS.Node[] = [file];
  let parent: TS.Node = file;
  const visit = (node: TS.Node): void => {
    const { kind } = node;
    if (unlinked) (node as { parent: TS.Node }).parent = parent;
    else if (node.parent !== parent) movedParents.set(node, parent);
    if (kind === Identifier || kind === PrivateIdentifier) {
      const { text } = node as Name;
      const same = names.get(text);
      if (same) same.push(node as Name);
      else names.set(text, [node as Name]);
      return;
    }
    if (kind <= LastToken || (kind >= FirstTypeNode && kind <= LastTypeNode)) return;
    pending.push(node);
    if (kind === CallExpression) {
      const call = node as TS.CallExpression;
      const first = call.arguments[0];
      if (call.expression.kind === ImportKeyword || (first && ts.isStringLiteralLike(first))) {
        loadingCalls.push(call);
      } else if (call.arguments.length === 2) pairCalls.push(call);
    } else if (kind === AwaitExpression || kind === YieldExpression) {
      suspensions.push(node);
    } else if (kind === ClassDeclaration || kind === ClassExpression) {
      classes.push(node as TS.ClassLikeDeclaration);
    }
  };
  while (pending.length > 0) forEachChild((parent = pending.pop()!), visit);

  const parentOf = (node: TS.Node): TS.Node =>
    (movedParents.size > 0 && movedParents.get(node)) || node.parent;
  return { ts, file, names, loadingCalls, pairCalls, suspensions, classes, parentOf };
}

/** The closest of `node` and its ancestors for which `pick` returns something. */
export function closest<T>(
  tree: Tree,
  node: TS.Node,
  pick: (ancestor: TS.Node) => T | undefined | false,
): T | undefined {
  for (let current = node; current; current = tree.parentOf(current)) {
    const picked = pick(current);
    if (picked) return picked;
  }
  return undefined;
}

/** JavaScript may be a compiler's output, in which some syntax no longer shows. */
export function isJavaScript({ fileName }: TS.SourceFile): boolean {
  return /\.[cm]?jsx?$/i.test(fileName);
}
