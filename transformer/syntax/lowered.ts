// What compilers make of `object.#name`, `object?.name` and `object.name ??= …` for an old target.
import type TS from "typescript";
import type { Scopes } from "./scopes.js";
import { closest, isJavaScript, type Tree } from "./tree.js";
import { unwrap } from "./wrappers.js";

// The helpers of tsc, esbuild, SWC, Babel and Oxc.
const PRIVATE_HELPER = /^_+(class_?(static_?)?private|private[GSW]|assertClassBrand|toSetter)/i;

/**
 * Whether `use` is only such a compiler's way to reach a member of the object, which `owner`, a
 * function, has as a parameter. A call of a method passes the object to `call` too, and that is not.
 */
export function isLoweredAccess(module: Tree & Scopes, use: TS.Node, owner: TS.Node): boolean {
  const { ts } = module;
  const { EqualsToken, EqualsEqualsToken, ExclamationEqualsEqualsToken } = ts.SyntaxKind;
  const parent = module.parentOf(use);
  const call = ts.isArrayLiteralExpression(parent) ? module.parentOf(parent) : parent;
  if (ts.isCallExpression(call)) return call.expression !== use && isPrivateHelper(module, call);
  if (!ts.isBinaryExpression(parent) || !isJavaScript(module.file)) return false;

  const { left, operatorToken, right } = parent;
  if (
    operatorToken.kind >= EqualsEqualsToken &&
    operatorToken.kind <= ExclamationEqualsEqualsToken
  ) {
    return right.kind === ts.SyntaxKind.NullKeyword || ts.isVoidExpression(right);
  }
  const isTemporary =
    operatorToken.kind === EqualsToken && ts.isIdentifier(left) && left.text.startsWith("_");
  const declaration = isTemporary && module.declarationOf(left);
  return !!declaration && !!closest(module, declaration, (node) => node === owner);
}

/** An imported helper is `helpers.name`, `name._` or `name.default`. */
function isPrivateHelper(tree: Tree, call: TS.CallExpression): boolean {
  const { ts } = tree;
  const callee = unwrap(tree, call.expression);
  const names = ts.isPropertyAccessExpression(callee) ? [callee.expression, callee.name] : [callee];
  return names.some((name) => ts.isIdentifier(name) && PRIVATE_HELPER.test(name.text));
}
