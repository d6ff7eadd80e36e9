import type TS from "typescript";
import type { Tree } from "./tree.js";
import { outermost } from "./wrappers.js";

/** Whether this use of a variable may give it another value. */
export function mayBeAssigned(tree: Tree, use: TS.Node): boolean {
  const { ts } = tree;
  const { SyntaxKind: Kind } = ts;
  const target = outermost(tree, use);
  const parent = tree.parentOf(target);
  if (ts.isBinaryExpression(parent)) {
    const operator = parent.operatorToken.kind;
    const assigns = operator >= Kind.FirstAssignment && operator <= Kind.LastAssignment;
    return assigns && parent.left === target;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === Kind.PlusPlusToken || parent.operator === Kind.MinusMinusToken;
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) {
    return parent.initializer === target;
  }
  // A literal may turn out to be a destructuring pattern.
  const mayBePattern =
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isObjectLiteralElementLike(parent) ||
    ts.isSpreadElement(parent);
  return mayBePattern && mayBeAssigned(tree, parent);
}
