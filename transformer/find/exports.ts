// What a module exports, in ES syntax or in CommonJS as people and compilers write it.
import type TS from "typescript";
import { mayBeAssigned } from "../syntax/assignments.js";
import { resolveScopes } from "../syntax/scopes.js";
import type { Tree } from "../syntax/tree.js";
import { accessOn, calleeName, callOf, keyOf, unwrap } from "../syntax/wrappers.js";
import { followImports, type Link } from "./imports.js";

export interface Exports {
  /** Where each name comes from. `own` is a value that the module makes itself. */
  readonly named: ReadonlyMap<string, Link | "own">;
  /** The modules whose exports it may pass on whole. */
  readonly stars: readonly string[];
}

export function exportsOf(tree: Tree): Exports {
  const { ts, file } = tree;
  const scopes = resolveScopes(tree);
  const { members, bindings, escapes } = followImports(tree, scopes, (link) => link);
  const named = new Map<string, Link | "own">();
  const stars: string[] = [];
  const exportedByName = new Set<TS.Node>();
  const everyName = (text: string): readonly TS.Node[] => tree.names.get(text) ?? [];

  function boundTo(text: string): Link | "own" {
    const isTopLevel = (name: TS.Node): boolean => {
      let node = name;
      while (!ts.isStatement(node)) node = tree.parentOf(node);
      return tree.parentOf(node) === file;
    };
    const name = everyName(text).find((each) => bindings.has(each) && isTopLevel(each));
    return name ? bindings.get(name)! : "own";
  }

  function define(key: string | undefined, given: TS.Node | undefined): void {
    if (key === undefined || !given) return;
    let value = unwrap(tree, given as TS.Expression);
    while (ts.isBinaryExpression(value) && value.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      value = unwrap(tree, value.right);
    }
    // tsc first sets every export to undefined, in one chain.
    if (ts.isVoidExpression(value) && named.has(key)) return;
    exportedByName.add(value);
    named.set(key, members.get(value) ?? escapes.get(value) ?? "own");
  }

  /** The `x` of `() => x`, of `function () { return x; }` and of a getter. */
  function returnedBy(node: TS.Node | undefined): TS.Node | undefined {
    const body = node && ts.isFunctionLike(node) && (node as TS.FunctionLikeDeclaration).body;
    if (!body || !ts.isBlock(body)) return body || undefined;
    return body.statements.find(ts.isReturnStatement)?.expression;
  }

  function propertiesOf(node: TS.Expression | undefined): Map<string | undefined, TS.Node> {
    const literal = node && unwrap(tree, node);
    const all = literal && ts.isObjectLiteralExpression(literal) ? literal.properties : [];
    return new Map(
      all.map((member) => [
        member.name && keyOf(tree, member.name),
        ts.isPropertyAssignment(member)
          ? member.initializer
          : ts.isShorthandPropertyAssignment(member)
            ? member.name
            : member,
      ]),
    );
  }

  function assignedTo(target: TS.Node): TS.Expression | undefined {
    const parent = tree.parentOf(target);
    return ts.isBinaryExpression(parent) && mayBeAssigned(tree, target) ? parent.right : undefined;
  }

  function readStatement(statement: TS.Statement): void {
    if (ts.isExportDeclaration(statement)) {
      const specifier = (statement.moduleSpecifier as TS.StringLiteral | undefined)?.text;
      const { exportClause: clause } = statement;
      if (statement.isTypeOnly) return;
      if (!clause) stars.push(specifier!);
      else if (ts.isNamespaceExport(clause)) named.set(clause.name.text, { specifier: specifier! });
      else {
        for (const { name, propertyName, isTypeOnly } of clause.elements) {
          const local = (propertyName ?? name).text;
          if (isTypeOnly) continue;
          named.set(name.text, specifier ? { specifier, name: local } : boundTo(local));
        }
      }
    } else if (ts.isExportAssignment(statement)) {
      if (!statement.isExportEquals) define("default", statement.expression);
      else for (const [key, value] of propertiesOf(statement.expression)) define(key, value);
    } else if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) {
      if (isExportedValue(statement)) named.set("default", "own");
    } else if (isExportedValue(statement)) {
      const declarations = ts.isVariableStatement(statement)
        ? statement.declarationList.declarations
        : [statement as TS.Node as TS.NamedDeclaration];
      for (const { name } of declarations) if (name) readDeclared(name);
    }
  }

  function isExportedValue(statement: TS.Statement): boolean {
    if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) return false;
    return hasModifier(statement, ts.SyntaxKind.ExportKeyword);
  }

  function hasModifier(statement: TS.Statement, kind: TS.SyntaxKind): boolean {
    const modifiers = (ts.canHaveModifiers(statement) && statement.modifiers) || [];
    return modifiers.some((each) => each.kind === kind);
  }

  function readDeclared(name: TS.Node): void {
    if (ts.isIdentifier(name)) named.set(name.text, bindings.get(name) ?? "own");
    else if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)) {
      for (const each of name.elements) if (ts.isBindingElement(each)) readDeclared(each.name);
    }
  }

  /** `object` is `exports` or `module.exports`. */
  function readCommonJs(object: TS.Node): void {
    const access = accessOn(tree, object);
    if (access) return define(access.name, assignedTo(access.node));
    for (const [key, value] of propertiesOf(assignedTo(object))) {
      define(key, ts.isGetAccessor(value) ? returnedBy(value) : value);
    }
    const call = tree.parentOf(object);
    if (!ts.isCallExpression(call) || calleeName(tree, call) !== "defineProperty") return;
    const [, key, descriptor] = call.arguments;
    const parts = propertiesOf(descriptor);
    const name = key && ts.isStringLiteralLike(key) ? key.text : undefined;
    define(name, returnedBy(parts.get("get")) ?? parts.get("value") ?? descriptor);
  }

  file.statements.forEach(readStatement);
  for (const name of everyName("exports")) {
    const parent = tree.parentOf(name);
    readCommonJs(ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : name);
  }
  // SWC and esbuild list getters.
  for (const helper of [...everyName("_export"), ...everyName("__export")]) {
    const getters = propertiesOf(callOf(tree, helper)?.arguments[1]);
    for (const [key, getter] of getters) define(key, returnedBy(getter));
  }
  // Each compiler has a helper of its own for `export *`, and all of them are handed the module.
  const isCommonJs =
    everyName("exports").length > 0 ||
    file.statements.some((each) => ts.isExportAssignment(each) && each.isExportEquals);
  for (const [node, { specifier, name }] of isCommonJs ? escapes : []) {
    if (name === undefined && !exportedByName.has(node)) stars.push(specifier);
  }
  return { named, stars: [...new Set(stars)] };
}
