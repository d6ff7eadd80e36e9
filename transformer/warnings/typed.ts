import type TS from "typescript";
import type { Module } from "../find/references.js";
import type { Plan } from "../parse/plan.js";
import { closest, type Compiler, type Tree } from "../syntax/tree.js";
import { defersEvaluation, outermost, unwrap } from "../syntax/wrappers.js";

/** A file with its macro calls and its types: what every warning reads. */
export interface Typed extends Module {
  readonly ts: Compiler;
  readonly program: TS.Program;
  readonly checker: TS.TypeChecker;
  readonly plans: readonly Plan[];
}

/** `root` and the nodes below it, in source order, but for those below a node that `enters` refuses. */
export function nodesIn(
  { ts }: Tree,
  root: TS.Node,
  enters: (child: TS.Node) => boolean = () => true,
): TS.Node[] {
  const found: TS.Node[] = [];
  // A stack of our own, since generated code can nest deeper than the call stack allows.
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    found.push(node);
    const children: TS.Node[] = [];
    ts.forEachChild(node, (child) => void (enters(child) && children.push(child)));
    for (const child of children.reverse()) pending.push(child);
  }
  return found;
}

const CALLS_BACK = /^(map|flatMap|forEach|filter|reduce|some|every|find|from|fromAsync)$/;

/** The call that runs `callback` before it returns: its own, or an array's `map` and the like. */
export function immediateCallOf(tree: Tree, callback: TS.Node): TS.CallExpression | undefined {
  const { ts } = tree;
  const whole = outermost(tree, callback);
  const call = whole.parent;
  if (!ts.isCallExpression(call)) return undefined;
  if (call.expression === whole) return call;
  const callee = unwrap(tree, call.expression);
  return ts.isPropertyAccessExpression(callee) && CALLS_BACK.test(callee.name.text)
    ? call
    : undefined;
}

/** The nodes that are evaluated when `root` is, which leaves out callbacks for later. */
export function evaluatedIn(tree: Tree, root: TS.Node): TS.Node[] {
  const runsLater = (child: TS.Node): boolean =>
    defersEvaluation(tree, child.parent, child) && !immediateCallOf(tree, child.parent);
  return nodesIn(tree, root, (child) => !runsLater(child));
}

/** The function, or else the file, whose run evaluates `node`. */
export function scopeOf(tree: Tree, node: TS.Node): TS.Node {
  return closest(tree, node, (each) =>
    each.parent ? defersEvaluation(tree, each.parent, each) && each.parent : each,
  )!;
}

export const contains = (outer: TS.Node, inner: TS.Node): boolean =>
  outer.pos <= inner.pos && inner.end <= outer.end;

/** What a name refers to, through imports and shorthand properties. */
export function symbolOf({ ts, checker }: Typed, node: TS.Node): TS.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The other mentions of the variable or parameter that `name` declares. */
export function mentionsOf(typed: Typed, name: TS.Identifier): TS.Identifier[] {
  const declaration = name.parent;
  return nodesIn(typed, scopeOf(typed, name))
    .filter(typed.ts.isIdentifier)
    .filter((each) => each.text === name.text && each !== name)
    .filter((each) => symbolOf(typed, each)?.valueDeclaration === declaration);
}

/** The expressions that a function returns. */
export function returnedBy(tree: Tree, { body }: TS.FunctionLikeDeclaration): TS.Expression[] {
  const { ts } = tree;
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  return nodesIn(tree, body, (child) => !ts.isFunctionLike(child))
    .filter(ts.isReturnStatement)
    .flatMap(({ expression }) => expression ?? []);
}

export function isCallback(
  { ts }: Tree,
  node: TS.Node,
): node is TS.ArrowFunction | TS.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** The members of a union, or the type itself. */
export const alternativesOf = (type: TS.Type): readonly TS.Type[] =>
  type.isUnion() ? type.types : [type];

/** The property whose key is the symbol declared as `name`, such as `dispose` or `pinnedDrop`. */
export function symbolProperty(type: TS.Type, name: string): TS.Symbol | undefined {
  const prefix = `__@${name}@`;
  return type
    .getApparentProperties()
    .find(({ escapedName }) => `${escapedName}`.startsWith(prefix));
}

/** The type of a class's instances. A class expression has no name to ask by. */
export function typeOfClass({ checker }: Typed, node: TS.ClassLikeDeclaration): TS.Type {
  return checker.getDeclaredTypeOfSymbol((node as TS.Node as { symbol?: TS.Symbol }).symbol!);
}
