// What holds a resource and surely does not close it: a local collection, or a plain class.
import type TS from "typescript";
import { accessOn, callOf, outermost, unwrap } from "../syntax/wrappers.js";
import { mentionsOf, nodesIn, symbolOf, type Typed } from "./typed.js";
import { isMereUse } from "./uses.js";

/** Whether `expression` makes an array, a record, a map or a set, which nobody else has yet. */
export function isNewCollection(typed: Typed, expression: TS.Expression): boolean {
  const { ts } = typed;
  const node = unwrap(typed, expression);
  if (ts.isNewExpression(node)) return /^(Array|Map|Set)$/.test(node.expression.getText());
  if (ts.isObjectLiteralExpression(node)) return node.properties.length === 0;
  return ts.isArrayLiteralExpression(node);
}

/** The values that `collection.push(…)`, `collection[key] = …` and the like put in, and no more. */
export function storedIn(typed: Typed, collection: TS.Node): readonly TS.Expression[] | undefined {
  const { ts } = typed;
  const access = accessOn(typed, collection);
  if (!access) return undefined;
  const call = callOf(typed, access.node);
  if (call && /^(push|unshift)$/.test(access.name ?? "")) return call.arguments;
  // The others give the collection or the value again, so their result must be unused.
  const store = call ?? access.node.parent;
  if (!ts.isExpressionStatement(store.parent)) return undefined;
  if (call) return /^(set|add)$/.test(access.name ?? "") ? call.arguments : undefined;
  const assigns =
    ts.isBinaryExpression(store) &&
    store.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    store.left === access.node;
  return assigns ? [store.right] : undefined;
}

/** The constant that a store into `target`, such as `files.push` or `files[0]`, fills. */
export function collectionOf(typed: Typed, target: TS.Expression): TS.Identifier | undefined {
  const { ts } = typed;
  if (!ts.isPropertyAccessExpression(target) && !ts.isElementAccessExpression(target)) return;
  const name = unwrap(typed, target.expression);
  const variable = ts.isIdentifier(name) && symbolOf(typed, name)?.valueDeclaration;
  if (!variable || !ts.isVariableDeclaration(variable) || !ts.isIdentifier(variable.name)) return;
  const isNew =
    (variable.parent.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.Const &&
    variable.initializer &&
    isNewCollection(typed, variable.initializer);
  return isNew && storedIn(typed, name) ? variable.name : undefined;
}

/** The properties in which a new object keeps `argument`, if its class does no more than use it. */
export function propertiesFor(
  typed: Typed,
  call: TS.NewExpression,
  argument: TS.Node,
): string[] | undefined {
  const { ts, checker } = typed;
  const constructor = checker.getResolvedSignature(call)?.declaration;
  if (!constructor || !ts.isConstructorDeclaration(constructor) || !constructor.body) return;
  const type = constructor.parent;
  // A parent or a subclass has code that is not read here.
  const inherits = type.heritageClauses?.some(
    (each) => each.token === ts.SyntaxKind.ExtendsKeyword,
  );
  if (inherits || checker.getTypeAtLocation(call).getSymbol()?.valueDeclaration !== type) return;
  if (call.arguments!.some(ts.isSpreadElement)) return;
  const parameter = constructor.parameters[call.arguments!.findIndex((each) => each === argument)];
  if (!parameter || !ts.isIdentifier(parameter.name)) return;

  const names = parameter.modifiers ? [parameter.name.text] : [];
  const writes = new Set<TS.Node>();
  for (const mention of mentionsOf(typed, parameter.name)) {
    if (isMereUse(typed, mention) || isMemberName(typed, mention)) continue;
    const target = targetOf(typed, mention);
    if (!target) return;
    names.push(target.name.text);
    writes.add(target);
  }
  const onlyUses = nodesIn(typed, type)
    .filter((node) => node.kind === ts.SyntaxKind.ThisKeyword)
    .map((self) => accessOn(typed, self))
    .every(
      (access) =>
        access?.name !== undefined &&
        (!names.includes(access.name) || writes.has(access.node) || isMereUse(typed, access.node)),
    );
  return onlyUses ? names : undefined;
}

const isMemberName = ({ ts }: Typed, node: TS.Node): boolean =>
  ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;

/** The `this.name` of the statement `this.name = value`, unless it is a setter. */
function targetOf(typed: Typed, value: TS.Node): TS.PropertyAccessExpression | undefined {
  const { ts } = typed;
  const { parent } = outermost(typed, value);
  if (!ts.isBinaryExpression(parent) || !ts.isExpressionStatement(parent.parent)) return;
  const { left, operatorToken } = parent;
  const isField =
    operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    ts.isPropertyAccessExpression(left) &&
    left.expression.kind === ts.SyntaxKind.ThisKeyword &&
    (symbolOf(typed, left.name)?.flags ?? 0) & ts.SymbolFlags.Property;
  return isField ? left : undefined;
}
