// A resource that is made inside `assemble` and reaches no owner.
import type TS from "typescript";
import { accessOn, calleeName, callOf, outermost } from "../syntax/wrappers.js";
import { collectionOf, propertiesFor, storedIn } from "./holders.js";
import { handsOn, isBuiltIn, madeBy, operandsGiven, type Call, type Made } from "./making.js";
import { callsUs, isAssemble, isInitializer, isOurs } from "./ours.js";
import { resourceIn } from "./resources.js";
import { contains, evaluatedIn, immediateCallOf, mentionsOf, scopeOf, symbolOf } from "./typed.js";
import type { Typed } from "./typed.js";
import { ENDS, isMereUse } from "./uses.js";
import { warning, type Warning } from "./warning.js";

// Names of functions that keep what they are given, for someone to close.
const KEEPS = /^_?(own|use|adopt|register|track|manage|add|push|unshift|set|pipeline)(?![a-z])/;

interface Search {
  readonly typed: Typed;
  /** The function that `assemble` runs. */
  readonly builder: TS.Node;
  readonly made: Made;
  /** The variables that have held it so far. */
  readonly seen: Set<TS.Node>;
  /** The properties in which the objects that have held it keep it. */
  readonly keys: readonly string[];
}

export function unownedInAssemble(typed: Typed, calls: readonly TS.CallExpression[]): Warning[] {
  const builders = calls.flatMap(
    (call) => (isAssemble(typed, call) && builderIn(typed, call)) || [],
  );
  return [...new Set(builders)].flatMap((builder) =>
    evaluatedIn(typed, builder.body!)
      .filter((node) => typed.ts.isCallExpression(node) || typed.ts.isNewExpression(node))
      .filter((call) => !handsOn(typed, call))
      .flatMap((call) => madeBy(typed, call).filter(() => !endsWithSignal(typed, call)))
      .filter((made) => !isTaken({ typed, builder, made, seen: new Set(), keys: [] }, made.node))
      .map(({ node, typeName, closer }) =>
        closer
          ? warning("unowned-resource", "assembled-closable", node, closer)
          : warning("unowned-resource", "assembled", node, typeName),
      ),
  );
}

/** The function that `call` is given, if this file has it. */
export function builderIn(
  typed: Typed,
  { arguments: [first] }: TS.CallExpression,
): TS.FunctionLikeDeclaration | undefined {
  const [signature] = first ? typed.checker.getTypeAtLocation(first).getCallSignatures() : [];
  const declaration = signature?.declaration as TS.FunctionLikeDeclaration | undefined;
  return declaration?.body && declaration.getSourceFile() === typed.file ? declaration : undefined;
}

/** As in `watch(path, { signal })`. For a promise, a signal only cancels the wait. */
function endsWithSignal(typed: Typed, call: Call): boolean {
  const { checker } = typed;
  if (checker.getTypeAtLocation(call).getProperty("then")) return false;
  return !!call.arguments?.some((each) => {
    const type = checker.getTypeAtLocation(each);
    return type.getProperty("signal") ?? type.getProperty("aborted");
  });
}

/** Follows the value of `start` to wherever it goes. In doubt, someone has taken it. */
function isTaken(search: Search, start: TS.Node): boolean {
  const { typed } = search;
  const { ts } = typed;
  const node = outermost(typed, start);
  const { parent } = node;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return false;
  if (ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent)) return false;
  if (ts.isTemplateSpan(parent) || ts.isTypeQueryNode(parent)) return false;
  if (ts.isAwaitExpression(parent) || ts.isSpreadElement(parent)) return isTaken(search, parent);
  if (ts.isArrayLiteralExpression(parent)) return isTaken(search, parent);
  if (ts.isObjectLiteralElement(parent)) return isTaken(search, parent.parent);
  if (ts.isConditionalExpression(parent)) {
    return parent.condition !== node && isTaken(search, parent);
  }
  if (ts.isBinaryExpression(parent)) return isOperandTaken(search, parent, node);
  if (ts.isVariableDeclaration(parent)) {
    return !!(parent.parent.flags & ts.NodeFlags.Using) || isBindingTaken(search, parent.name);
  }
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent))
    return isReturnTaken(search, node);
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    return parent.expression !== node && isArgumentTaken(search, parent, node);
  }
  const access = accessOn(typed, node);
  const settles = /^(catch|finally)$/.test(access?.name ?? "") && callOf(typed, access!.node);
  if (settles) return isTaken(search, settles);
  if (!access || !isMereUse(typed, node)) return true;
  if (search.keys.includes(access.name!)) return isTaken(search, access.node);
  // `server.listen(80)` is the server again, and `pair.file` may be the resource in a record.
  const call = callOf(typed, access.node);
  if (call) return handsOn(typed, call) && isTaken(search, call);
  const part = resourceIn(typed, typed.checker.getTypeAtLocation(access.node));
  return part?.typeName === search.made.typeName && isTaken(search, access.node);
}

function isOperandTaken(search: Search, parent: TS.BinaryExpression, node: TS.Node): boolean {
  const { typed } = search;
  const { ts } = typed;
  const { kind } = parent.operatorToken;
  if (kind < ts.SyntaxKind.FirstAssignment || kind > ts.SyntaxKind.LastAssignment) {
    return operandsGiven(typed, parent).some((each) => each === node) && isTaken(search, parent);
  }
  if (parent.left === node) return false;
  if (isKeptHere(search, parent.left)) return false;
  const variable = ts.isIdentifier(parent.left) && symbolOf(typed, parent.left)?.valueDeclaration;
  const isLocal =
    variable && ts.isVariableDeclaration(variable) && scopeOf(typed, variable) === search.builder;
  return !isLocal || isBindingTaken(search, variable.name) || isTaken(search, parent);
}

/** Whether `target` stores into a collection of the builder's, from which nobody takes anything. */
function isKeptHere(search: Search, target: TS.Expression): boolean {
  const { typed, builder, seen } = search;
  const name = collectionOf(typed, target);
  if (name?.getSourceFile() !== typed.file || !contains(builder, name)) return false;
  if (seen.has(name)) return true;
  seen.add(name);
  return mentionsOf(typed, name).every(
    (each) => storedIn(typed, each) ?? (!isArgument(typed, each) && !isTaken(search, each)),
  );
}

/** A function that is given a whole collection may be there to close it. */
const isArgument = (typed: Typed, node: TS.Node): boolean =>
  typed.ts.isCallExpression(outermost(typed, node).parent);

function isBindingTaken(search: Search, name: TS.BindingName): boolean {
  const { typed, seen } = search;
  const { ts } = typed;
  if (seen.has(name)) return false;
  seen.add(name);
  if (ts.isIdentifier(name)) return mentionsOf(typed, name).some((each) => isTaken(search, each));
  return name.elements.some(
    (each) =>
      ts.isBindingElement(each) && (ENDS.test(each.getText()) || isBindingTaken(search, each.name)),
  );
}

function isReturnTaken(search: Search, node: TS.Node): boolean {
  const { typed, builder } = search;
  const from = scopeOf(typed, node);
  if (from !== builder) {
    const call = immediateCallOf(typed, from);
    return !call || isTaken(search, call);
  }
  // `assemble` calls the dispose method that its result already has. The user's own class or record
  // is what is being built, and its `close` may well be that disposal.
  const type = typed.checker.getTypeAtLocation(node);
  const settled = typed.checker.getAwaitedType(type) ?? type;
  const result = resourceIn(typed, settled);
  if (!result || result.contained) return false;
  const isLibrary = settled.getSymbol()?.declarations?.[0]?.getSourceFile().isDeclarationFile;
  return !result.closer || !isLibrary;
}

function isArgumentTaken(search: Search, call: Call, argument: TS.Node): boolean {
  const { typed } = search;
  const { ts, checker } = typed;
  if (callsUs(typed, call)) return true;
  const name = (ts.isCallExpression(call) && calleeName(typed, call)) || "";
  if (isKeptHere(search, call.expression)) return false;
  if (KEEPS.test(name) || ENDS.test(name)) return true;
  if (isBuiltIn(typed, call)) return handsOn(typed, call) && isTaken(search, call);
  const result = checker.getTypeAtLocation(call);
  const keys =
    ts.isNewExpression(call) && !resourceIn(typed, result) && propertiesFor(typed, call, argument);
  if (keys) return isTaken({ ...search, keys: [...search.keys, ...keys] }, call);
  // A function that is given a value with no name is the only one that could close it.
  if (search.seen.size === 0) return true;
  const isOwner = (each: TS.Node): boolean =>
    isOurs(checker.getTypeAtLocation(each).getProperty("own")?.valueDeclaration);
  if (call.arguments!.some(isOwner)) return true;
  // A wrapper that can be closed may close what it wraps.
  return isInitializer(result) || !!resourceIn(typed, result) || isInCleanUp(typed, call);
}

/** Whether `node` is in a function that is given to `defer` or `own`. */
function isInCleanUp(typed: Typed, node: TS.Node): boolean {
  const { parent } = outermost(typed, scopeOf(typed, node));
  if (!typed.ts.isCallExpression(parent) || isAssemble(typed, parent)) return false;
  return callsUs(typed, parent);
}
