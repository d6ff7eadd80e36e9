// Works backwards from a value to where it may come from. Good enough to refuse a call, not to expand it.
import type TS from "typescript";
import { mayBeAssigned } from "../syntax/assignments.js";
import { accessOn, keyOf, outermost, unwrap } from "../syntax/wrappers.js";
import { isOurModule } from "./modules.js";
import type { Module } from "./references.js";

/** The read of a property, by an access or a pattern. */
export interface Read {
  /** Missing where it is computed. */
  readonly key: string | undefined;
  readonly from: TS.Node;
}

/** The reads whose result `expression` may be. */
export function readsBehind(module: Module, expression: TS.Expression): Read[] {
  const { ts } = module;
  const value = unwrap(module, expression);
  if (ts.isPropertyAccessExpression(value) || ts.isElementAccessExpression(value)) {
    const from = unwrap(module, value.expression);
    return [{ key: accessOn(module, from)?.name, from }];
  }
  if (!ts.isIdentifier(value)) return [];
  return placesOf(module, value).flatMap((place): Read[] => {
    const given = givenTo(module, place);
    if (given && !ts.isIdentifier(given)) return readsBehind(module, given);
    const element = module.parentOf(place);
    const isInPattern = ts.isBindingElement(element)
      ? ts.isObjectBindingPattern(module.parentOf(element))
      : ts.isPropertyAssignment(element) || ts.isShorthandPropertyAssignment(element);
    if (!isInPattern) return [];
    const { propertyName, name } = element as TS.BindingElement;
    const pattern = module.parentOf(element);
    const from = givenTo(module, pattern);
    // An object literal is a pattern only if something is assigned to it.
    if (!from && !ts.isBindingElement(element)) return [];
    return [{ key: keyOf(module, propertyName ?? name), from: from ?? pattern }];
  });
}

/**
 * The specifier of our module, if `start` may be that module, a promise of it or a function that
 * gives it. With `byName`, so may the result of any call that is handed its specifier.
 */
export function moduleBehind(module: Module, start: TS.Node, byName: boolean): string | undefined {
  const { ts, file, settings } = module;
  const reached = new Set([start]);
  for (const node of reached) {
    const escaped = module.escapes.get(node);
    if (escaped) return escaped.specifier;
    if (byName && ts.isStringLiteralLike(node) && isOurModule(node.text, file.fileName, settings)) {
      return node.text;
    }
    for (const each of inputsOf(module, node)) {
      if (each) reached.add(unwrap(module, each as TS.Expression));
    }
  }
  return undefined;
}

function inputsOf(module: Module, node: TS.Node): (TS.Node | undefined)[] {
  const { ts } = module;
  if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) return [node.expression];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isBinaryExpression(node)) return [node.left, node.right];
  if (ts.isCallExpression(node)) return [node.expression, node.arguments[0]];
  if (ts.isPropertyAccessExpression(node)) {
    return /^(catch|finally|default)$/.test(node.name.text) ? [node.expression] : [];
  }
  if (ts.isFunctionLike(node)) return resultsOf(module, node as TS.FunctionLikeDeclaration);
  if (!ts.isIdentifier(node)) return [];
  return placesOf(module, node).map((place) => {
    const owner = module.parentOf(place);
    return ts.isFunctionLike(owner) && owner.name === place ? owner : givenTo(module, place);
  });
}

// A function may be called thousands of times, and each call asks for the same places.
const places = new WeakMap<readonly TS.Identifier[], TS.Identifier[]>();

/** Every place that may give a variable its value. */
function placesOf(module: Module, use: TS.Identifier): TS.Identifier[] {
  const name = module.declarationOf(use);
  if (!name) return [];
  const uses = module.usesOf(name);
  if (!places.has(uses)) {
    places.set(uses, [name, ...uses.filter((each) => mayBeAssigned(module, each))]);
  }
  return places.get(uses)!;
}

/** The `value` of `const target = value`, `target = value` and `target ??= value`. */
function givenTo(module: Module, target: TS.Node): TS.Expression | undefined {
  const { ts } = module;
  const place = outermost(module, target);
  const parent = module.parentOf(place);
  if (ts.isVariableDeclaration(parent) && parent.name === place) {
    return parent.initializer && unwrap(module, parent.initializer);
  }
  const isAssigned = ts.isBinaryExpression(parent) && mayBeAssigned(module, place);
  return isAssigned ? unwrap(module, parent.right) : undefined;
}

function resultsOf({ ts }: Module, { body }: TS.FunctionLikeDeclaration): (TS.Node | undefined)[] {
  if (!body || !ts.isBlock(body)) return [body];
  const inside: TS.Node[] = [body];
  for (const node of inside) {
    if (!ts.isFunctionLike(node)) ts.forEachChild(node, (child) => void inside.push(child));
  }
  return inside.filter(ts.isReturnStatement).map(({ expression }) => expression);
}
