import type TS from "typescript";
import type { Settings } from "../settings/options.js";
import type { Scopes } from "../syntax/scopes.js";
import type { Tree } from "../syntax/tree.js";
import { accessOn, keyOf, outermost, unwrap, variableOf } from "../syntax/wrappers.js";
import { INTERNAL_MODULE, isOurModule } from "./modules.js";

export interface References {
  /** Each expression that means one of our exports, with that export's name. */
  readonly exports: ReadonlyMap<TS.Node, string>;
  /** Whether the file holds the output of an earlier expansion. */
  readonly expandedBefore: boolean;
}

/** A file with its names resolved: what `parse`, `check` and `lower` read. */
export interface Module extends Tree, Scopes, References {}

/** The export that `expression` means, if it is ours. */
export function exportOf(module: Module, expression: TS.Expression): string | undefined {
  return module.exports.get(unwrap(module, expression));
}

// What compilers wrap `require` in when they turn `import * as` into CommonJS.
const INTEROP_HELPER = /^(__importStar|__toESM|_?_interop_?require_?wildcard)\d*$/i;

export function findReferences(tree: Tree, scopes: Scopes, settings: Settings): References {
  const { ts } = tree;
  const exports = new Map<TS.Node, string>();
  const followed = new Set<TS.Node>();
  let expandedBefore = false;

  function isOurs(specifier: TS.Node | undefined): boolean {
    if (!specifier || !ts.isStringLiteralLike(specifier)) return false;
    expandedBefore ||= specifier.text === INTERNAL_MODULE;
    return isOurModule(specifier.text, tree.file.fileName, settings);
  }

  function bindExport(local: TS.Identifier, name: string): void {
    for (const use of scopes.usesOf(local)) exports.set(use, name);
  }

  function bindNamespace(local: TS.Identifier): void {
    if (followed.has(local)) return;
    followed.add(local);
    scopes.usesOf(local).forEach(followNamespace);
  }

  function followNamespace(namespace: TS.Node): void {
    const access = accessOn(tree, namespace);
    if (access?.name !== undefined) return void exports.set(access.node, access.name);
    const parent = tree.parentOf(outermost(tree, namespace));
    if (isInteropCall(tree, parent)) return followNamespace(parent);
    const target = variableOf(tree, namespace)?.name;
    if (!target) return;
    if (ts.isIdentifier(target)) return bindNamespace(target);
    if (!ts.isObjectBindingPattern(target)) return;
    for (const { name, propertyName, dotDotDotToken } of target.elements) {
      const key = keyOf(tree, propertyName ?? name);
      if (!ts.isIdentifier(name) || key === undefined) continue;
      if (dotDotDotToken) bindNamespace(name);
      else bindExport(name, key);
    }
  }

  for (const statement of tree.file.statements) {
    if (ts.isImportDeclaration(statement) && isOurs(statement.moduleSpecifier)) {
      const bindings = statement.importClause?.namedBindings;
      if (!bindings || ts.isTypeOnlyImportDeclaration(statement.importClause!)) continue;
      if (ts.isNamespaceImport(bindings)) bindNamespace(bindings.name);
      else {
        for (const { name, propertyName, isTypeOnly } of bindings.elements) {
          if (!isTypeOnly) bindExport(name, (propertyName ?? name).text);
        }
      }
    } else if (ts.isImportEqualsDeclaration(statement)) {
      const { moduleReference: target, name } = statement;
      if (ts.isExternalModuleReference(target) && isOurs(target.expression)) bindNamespace(name);
    }
  }

  for (const call of tree.stringCalls) {
    const callee = call.expression;
    if (callee.kind === ts.SyntaxKind.ImportKeyword) {
      const parent = tree.parentOf(outermost(tree, call));
      if (isOurs(call.arguments[0]) && ts.isAwaitExpression(parent)) followNamespace(parent);
    } else if (ts.isIdentifier(callee) && callee.text === "require") {
      if (isOurs(call.arguments[0])) followNamespace(call);
    }
  }

  return { exports, expandedBefore };
}

function isInteropCall(tree: Tree, node: TS.Node): boolean {
  return tree.ts.isCallExpression(node) && INTEROP_HELPER.test(calleeName(tree, node) ?? "");
}

/** The `f` of `f()` and of `object.f()`. */
export function calleeName(tree: Tree, call: TS.CallExpression): string | undefined {
  const callee = unwrap(tree, call.expression);
  const name = tree.ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  return tree.ts.isIdentifier(name) ? name.text : undefined;
}
