import type TS from "typescript";
import { closest, type Tree } from "./tree.js";

/** Which name refers to which declaration, worked out from syntax alone and only when asked. */
export interface Scopes {
  /** The name that declares the value `use` refers to. Missing for a global. */
  declarationOf(use: TS.Identifier): TS.Identifier | undefined;
  usesOf(declaration: TS.Identifier): readonly TS.Identifier[];
  /** Whether a name refers to a value, rather than declaring one or naming a property. */
  isUse(name: TS.Identifier): boolean;
  /** Whether any scope of the file declares a value of this name. */
  declares(text: string): boolean;
}

interface Resolved {
  readonly declared: boolean;
  readonly declarations: Map<TS.Identifier, TS.Identifier>;
  readonly uses: Map<TS.Identifier, TS.Identifier[]>;
}

export function resolveScopes(tree: Tree): Scopes {
  const cache = new Map<string, Resolved>();
  function resolved(text: string): Resolved {
    if (!cache.has(text)) cache.set(text, resolveName(tree, text));
    return cache.get(text)!;
  }
  return {
    declarationOf: (use) => resolved(use.text).declarations.get(use),
    usesOf: (declaration) => resolved(declaration.text).uses.get(declaration) ?? [],
    isUse: (name) => isUse(tree, name),
    declares: (text) => resolved(text).declared,
  };
}

function resolveName(tree: Tree, text: string): Resolved {
  const names = (tree.names.get(text) ?? []) as readonly TS.Identifier[];
  const byScope = new Map<TS.Node, TS.Identifier>();
  for (const name of names) {
    const scope = scopeDeclaredIn(tree, name);
    if (scope) byScope.set(scope, name);
  }
  const declarations: Resolved["declarations"] = new Map();
  const uses: Resolved["uses"] = new Map();
  for (const name of names) {
    const declaration = byScope.size > 0 && isUse(tree, name) && lookUp(tree, name, byScope);
    if (!declaration) continue;
    declarations.set(name, declaration);
    if (uses.has(declaration)) uses.get(declaration)!.push(name);
    else uses.set(declaration, [name]);
  }
  return { declared: byScope.size > 0, declarations, uses };
}

function lookUp(
  tree: Tree,
  use: TS.Node,
  byScope: ReadonlyMap<TS.Node, TS.Identifier>,
): TS.Identifier | undefined {
  if (byScope.size === 1 && byScope.has(tree.file)) return byScope.get(tree.file);
  for (let child = use, scope; (scope = tree.parentOf(child)); child = scope) {
    const declaration = byScope.get(scope);
    // A method's parameters are not in scope in its computed name.
    if (declaration && child !== (scope as TS.MethodDeclaration).name) return declaration;
  }
  return undefined;
}

function isUse({ ts, parentOf }: Tree, name: TS.Identifier): boolean {
  const parent = parentOf(name);
  if (parent.kind === ts.SyntaxKind.ShorthandPropertyAssignment) return true;
  const { name: ownName, propertyName, label, tagName } = parent as Partial<Labelled>;
  if (name === ownName || name === propertyName || name === label) return false;
  if (name === tagName) return !/^[a-z]/.test(name.text);
  return !ts.isQualifiedName(parent) || parent.left === name;
}

type Labelled = Record<"name" | "propertyName" | "label" | "tagName", TS.Node>;

/** The scope in which `name` declares a value, if it is a declaration. */
function scopeDeclaredIn(tree: Tree, name: TS.Identifier): TS.Node | undefined {
  const { SyntaxKind: Kind } = tree.ts;
  let declaration = tree.parentOf(name);
  if ((declaration as TS.NamedDeclaration).name !== name) return undefined;
  while (declaration.kind === Kind.BindingElement) {
    declaration = tree.parentOf(tree.parentOf(declaration));
  }
  const parent = tree.parentOf(declaration);
  switch (declaration.kind) {
    case Kind.Parameter:
    case Kind.EnumMember:
      return parent;
    case Kind.FunctionExpression:
    case Kind.ClassExpression:
      return declaration;
    case Kind.ImportClause:
    case Kind.ImportSpecifier:
    case Kind.NamespaceImport:
      return tree.file;
    case Kind.FunctionDeclaration:
    case Kind.ClassDeclaration:
    case Kind.EnumDeclaration:
    case Kind.ModuleDeclaration:
    case Kind.ImportEqualsDeclaration:
      return blockAround(tree, parent);
    case Kind.VariableDeclaration:
      if (parent.kind === Kind.CatchClause) return parent;
      return parent.flags & tree.ts.NodeFlags.BlockScoped
        ? blockAround(tree, parent)
        : bodyAround(tree, parent);
    default:
      return undefined;
  }
}

function blockAround(tree: Tree, node: TS.Node): TS.Node | undefined {
  const { ts } = tree;
  return closest(
    tree,
    node,
    (scope) =>
      (ts.isBlock(scope) ||
        ts.isSourceFile(scope) ||
        ts.isModuleBlock(scope) ||
        ts.isCaseBlock(scope) ||
        ts.isIterationStatement(scope, false)) &&
      scope,
  );
}

/** Where a `var` is hoisted to. */
function bodyAround(tree: Tree, node: TS.Node): TS.Node | undefined {
  const { ts } = tree;
  return closest(tree, node, (scope) => {
    if (ts.isSourceFile(scope) || ts.isModuleBlock(scope)) return scope;
    const owner = tree.parentOf(scope);
    return (ts.isFunctionLike(owner) || ts.isClassStaticBlockDeclaration(owner)) && scope;
  });
}
