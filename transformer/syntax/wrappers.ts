import type TS from "typescript";
import type { Tree } from "./tree.js";

/** What `node` wraps without changing its value: parentheses, type syntax, and tsc's `(0, f)`. */
function wrapped({ ts }: Tree, node: TS.Node): TS.Expression | undefined {
  switch (node.kind) {
    case ts.SyntaxKind.ParenthesizedExpression:
    case ts.SyntaxKind.AsExpression:
    case ts.SyntaxKind.SatisfiesExpression:
    case ts.SyntaxKind.NonNullExpression:
    case ts.SyntaxKind.TypeAssertionExpression:
    case ts.SyntaxKind.ExpressionWithTypeArguments:
      return (node as TS.ParenthesizedExpression).expression;
    case ts.SyntaxKind.BinaryExpression: {
      const { left, operatorToken, right } = node as TS.BinaryExpression;
      const isComma = operatorToken.kind === ts.SyntaxKind.CommaToken;
      return isComma && ts.isNumericLiteral(left) ? right : undefined;
    }
    default:
      return undefined;
  }
}

export function unwrap(tree: Tree, node: TS.Expression): TS.Expression {
  for (let inner = wrapped(tree, node); inner; inner = wrapped(tree, node)) node = inner;
  return node;
}

/** `node` with every wrapper around it. */
export function outermost(tree: Tree, node: TS.Node): TS.Node {
  while (wrapped(tree, tree.parentOf(node)) === node) node = tree.parentOf(node);
  return node;
}

/** The call whose callee is `node`. */
export function callOf(tree: Tree, node: TS.Node): TS.CallExpression | undefined {
  const callee = outermost(tree, node);
  const parent = tree.parentOf(callee);
  return tree.ts.isCallExpression(parent) && parent.expression === callee ? parent : undefined;
}

/** The `f` of `f()` and of `object.f()`. */
export function calleeName(tree: Tree, call: TS.CallExpression): string | undefined {
  const callee = unwrap(tree, call.expression);
  const name = tree.ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  return tree.ts.isIdentifier(name) ? name.text : undefined;
}

export interface Access {
  readonly node: TS.Expression;
  /** Missing where the key is computed. */
  readonly name: string | undefined;
}

/** The `node.name` or `node[key]` that reads from `node`. */
export function accessOn(tree: Tree, node: TS.Node): Access | undefined {
  const { ts } = tree;
  const object = outermost(tree, node);
  const parent = tree.parentOf(object);
  if (ts.isPropertyAccessExpression(parent) && parent.expression === object) {
    return { node: parent, name: parent.name.text };
  }
  if (ts.isElementAccessExpression(parent) && parent.expression === object) {
    const key = parent.argumentExpression;
    const isLiteral = ts.isStringLiteralLike(key) || ts.isNumericLiteral(key);
    return { node: parent, name: isLiteral ? key.text : undefined };
  }
  return undefined;
}

/** The variable that `node` initializes. */
export function variableOf(tree: Tree, node: TS.Node): TS.VariableDeclaration | undefined {
  const value = outermost(tree, node);
  const parent = tree.parentOf(value);
  return tree.ts.isVariableDeclaration(parent) && parent.initializer === value ? parent : undefined;
}

/** The key of a property as the running program sees it, unless it is computed. */
export function keyOf({ ts }: Tree, name: TS.Node): string | undefined {
  if (ts.isBigIntLiteral(name)) return BigInt(name.text.slice(0, -1)).toString();
  if (ts.isNumericLiteral(name)) return String(Number(name.text));
  return ts.isIdentifier(name) || ts.isStringLiteralLike(name) ? name.text : undefined;
}

/** Whether code in `child` runs only when `parent` is called or instantiated. */
export function defersEvaluation(tree: Tree, parent: TS.Node, child: TS.Node): boolean {
  const { ts } = tree;
  // tsc assigns to a private name in a pattern through `({ set value(_) { … } }).value`.
  const owner = ts.isSetAccessor(parent) && tree.parentOf(parent);
  const isSetAtOnce =
    owner &&
    ts.isObjectLiteralExpression(owner) &&
    owner.properties.length === 1 &&
    accessOn(tree, owner);
  if (isSetAtOnce) return false;
  if (ts.isFunctionLike(parent)) return child !== parent.name && !ts.isDecorator(child);
  return ts.isPropertyDeclaration(parent) && child === parent.initializer;
}
