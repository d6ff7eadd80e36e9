import type TS from "typescript";
import type { Format } from "../settings/options.js";
import type { Scopes } from "./scopes.js";
import { closest, type Tree } from "./tree.js";
import { accessOn, callOf } from "./wrappers.js";

/** The module format that a file is written in, if it shows. Types do not count: they are erased. */
export function formatBySyntax(tree: Tree, scopes: Scopes): Format | undefined {
  const { ts, file } = tree;
  const { ExportKeyword, DeclareKeyword } = ts.SyntaxKind;

  function isModuleSyntax(statement: TS.Statement): boolean {
    if (ts.isImportDeclaration(statement)) {
      return !statement.importClause || !ts.isTypeOnlyImportDeclaration(statement.importClause);
    }
    if (ts.isExportDeclaration(statement)) return !statement.isTypeOnly;
    if (ts.isExportAssignment(statement)) return !statement.isExportEquals;
    if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) return false;
    const modifiers = (ts.canHaveModifiers(statement) && statement.modifiers) || [];
    const kinds = modifiers.map(({ kind }) => kind);
    return kinds.includes(ExportKeyword) && !kinds.includes(DeclareKeyword);
  }

  const globals = (text: string): TS.Identifier[] =>
    ((tree.names.get(text) ?? []) as TS.Identifier[]).filter(
      (name) => scopes.isUse(name) && !scopes.declarationOf(name),
    );
  if (file.statements.some(isModuleSyntax) || needsEsModule(tree)) return "module";

  const isCommonJs =
    file.statements.some(ts.isExportAssignment) ||
    globals("require").some((name) => callOf(tree, name)) ||
    globals("module").some((name) => accessOn(tree, name)?.name === "exports") ||
    globals("exports").some((name) => accessOn(tree, name));
  return isCommonJs ? "commonjs" : undefined;
}

/** Top-level `await` and `import.meta` cannot be compiled to CommonJS. */
export function needsEsModule(tree: Tree): boolean {
  const { ts } = tree;
  return (
    tree.suspensions.some((node) => !closest(tree, node, ts.isFunctionLike)) ||
    (tree.names.get("meta") ?? []).some((name) => ts.isMetaProperty(tree.parentOf(name))) ||
    hasWaitingStatement(tree)
  );
}

/** `for await` and `await using` outside functions. Neither has an `await` expression. */
function hasWaitingStatement({ ts, file }: Tree): boolean {
  const { AwaitUsing } = ts.NodeFlags;
  const pending: TS.Node[] = file.text.includes("await") ? [file] : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isForOfStatement(node) && node.awaitModifier) return true;
    if (ts.isVariableDeclarationList(node) && (node.flags & AwaitUsing) === AwaitUsing) return true;
    if (!ts.isFunctionLike(node)) ts.forEachChild(node, (child) => void pending.push(child));
  }
  return false;
}
