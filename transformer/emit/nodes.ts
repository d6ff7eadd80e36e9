// Turns generated code into compiler nodes. Our text is parsed, and the user's own nodes are moved
// into it: a copy would lose its link to imports and `export let` in CommonJS output.
import type TS from "typescript";
import { isLine, type Code, type Edit, type Lowered } from "../lower/code.js";
import { headerPosition } from "../lower/header.js";
import type { Compiler, Tree } from "../syntax/tree.js";

/** The public signature leaves out the visitors for lists and for tokens. */
type VisitEachChild = (
  node: TS.Node,
  visitor: TS.Visitor,
  context: TS.TransformationContext,
  listVisitor: TS.NodesVisitor,
  tokenVisitor: TS.Visitor,
) => TS.Node;

/** Most classes get the same members, which hold nothing of the user's, so they are parsed once. */
const sharedMembers = new Map<string, readonly TS.ClassElement[]>();

export function emitNodes(
  ts: Compiler,
  tree: Tree,
  { header, edits }: Lowered,
  context: TS.TransformationContext,
): TS.SourceFile {
  const { file } = tree;
  const { factory } = context;
  const visitEachChild = ts.visitEachChild as VisitEachChild;
  const editOf = new Map<TS.Node, Edit>(edits.map((edit) => [edit.node, edit]));
  const changed = new Set<TS.Node>();
  for (const edit of edits) {
    for (let node: TS.Node = edit.node; node && !changed.has(node); node = tree.parentOf(node)) {
      changed.add(node);
    }
  }

  function build(code: Code): TS.Statement {
    let source = "";
    const holes = new Map<number, TS.Node>();
    const entries = new Map<number, TS.Node>();
    for (const piece of code) {
      if (typeof piece === "string") source += piece;
      else if (!isLine(piece)) {
        holes.set(source.length, piece);
        source += "_";
      } else {
        // Keyed by where a node's leading white space starts, which is its `pos`.
        if (piece.entry) entries.set(source.length, piece.entry);
        source += "\n";
      }
    }

    function synthesize(parsed: TS.Node): TS.Node {
      const hole = ts.isIdentifier(parsed) && holes.get(parsed.end - 1);
      if (hole) return visit(hole);
      const entry = entries.get(parsed.pos);
      entries.delete(parsed.pos);
      // Without its position and with this flag, the printer and the checker leave the node alone.
      ts.setTextRange(parsed, { pos: -1, end: -1 });
      (parsed as { flags: TS.NodeFlags }).flags |= ts.NodeFlags.Synthesized;
      const node = visitEachChild(parsed, synthesize, context, synthesizeList, synthesize);
      return entry ? ts.setCommentRange(ts.setSourceMapRange(node, entry), entry) : node;
    }

    const synthesizeList = ((nodes: readonly TS.Node[] | undefined): unknown =>
      nodes && factory.createNodeArray(nodes.map(synthesize))) as TS.NodesVisitor;

    const parsed = ts.createSourceFile("expansion.ts", source, {
      languageVersion: ts.ScriptTarget.Latest,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    });
    return synthesize(parsed.statements[0]!) as TS.Statement;
  }

  function visit(node: TS.Node): TS.Node {
    if (!changed.has(node)) return node;
    const edit = editOf.get(node);
    if (edit?.kind === "replace") {
      const { expression } = build(edit.code) as TS.ExpressionStatement;
      return ts.setCommentRange(ts.setSourceMapRange(expression, node), node);
    }
    const visited = ts.visitEachChild(node, visit, context);
    if (!edit) return visited;
    return withMembers(visited as TS.ClassLikeDeclaration, membersFor(edit.code));
  }

  function membersFor(code: Code): readonly TS.ClassElement[] {
    const buildMembers = (): readonly TS.ClassElement[] =>
      (build(["class Added {", ...code, "}"]) as TS.ClassDeclaration).members;
    // Lowering a private name ties its node to one class.
    const { target = ts.ScriptTarget.ES5 } = context.getCompilerOptions();
    if (target < ts.ScriptTarget.ES2022) return buildMembers();
    const key = ts.version + code.filter((piece) => typeof piece === "string").join();
    if (!sharedMembers.has(key)) sharedMembers.set(key, buildMembers());
    return sharedMembers.get(key)!;
  }

  function withMembers(node: TS.ClassLikeDeclaration, added: readonly TS.ClassElement[]): TS.Node {
    const members = ts.setTextRange(
      factory.createNodeArray([...added, ...node.members]),
      node.members,
    );
    const parts = [node.modifiers, node.name, node.typeParameters, node.heritageClauses] as const;
    return ts.isClassDeclaration(node)
      ? factory.updateClassDeclaration(node, ...parts, members)
      : factory.updateClassExpression(node, ...parts, members);
  }

  const statements = file.statements.map((statement) => visit(statement) as TS.Statement);
  statements.splice(headerPosition(ts, file), 0, build([header]));
  return factory.updateSourceFile(
    file,
    ts.setTextRange(factory.createNodeArray(statements), file.statements),
  );
}
