// A built value or an initializer that nothing receives.
import type TS from "typescript";
import { accessOn, calleeName, callOf, outermost, unwrap } from "../syntax/wrappers.js";
import { isBuiltIn, operandsGiven } from "./making.js";
import { builderOf, isAssemble, isBareHeap, isInitializer, ourName } from "./ours.js";
import { isCallback, mentionsOf, scopeOf, type Typed } from "./typed.js";
import { builderIn } from "./unowned-in-assemble.js";
import { isMereUse } from "./uses.js";
import { warning, type Warning } from "./warning.js";

type Fate = "dropped" | "step" | undefined;

export function discarded(typed: Typed, calls: readonly TS.CallExpression[]): Warning[] {
  const { ts, checker } = typed;
  return calls.flatMap((call) => {
    const step = stepByName(typed, call);
    if (step) return warning("unused-initializer", "step", step);
    const fate = call.expression.kind !== ts.SyntaxKind.SuperKeyword && fateOf(typed, call);
    if (!fate) return [];
    const builder = builderOf(typed, call);
    if (builder) {
      if (keepsItsOwner(typed, call) || triesHeap(typed, call)) return [];
      return warning("discarded-result", "result", call.expression, builder);
    }
    const type = checker.getTypeAtLocation(call);
    if (!isInitializer(checker.getAwaitedType(type) ?? type) || givesExisting(typed, call))
      return [];
    return warning("unused-initializer", fate, call);
  });
}

/** Alone in a `try`, a heap's call may be there only to show that it fails. */
function triesHeap(typed: Typed, call: TS.CallExpression): boolean {
  const { ts } = typed;
  const statement = ts.findAncestor(call, ts.isExpressionStatement);
  const attempt = statement?.parent.parent;
  if (!attempt || !ts.isTryStatement(attempt) || !attempt.catchClause) return false;
  const callee = unwrap(typed, call.expression);
  return (
    attempt.tryBlock.statements.every((each) => each === statement) &&
    ts.isPropertyAccessExpression(callee) &&
    isBareHeap(typed, callee.expression) &&
    attempt.tryBlock === statement.parent
  );
}

const TAKES_STEP = /^(run|defer|chain)$/;

/** The argument of `run(Part.new)`: a step that is not written here, and gives an initializer. */
function stepByName(typed: Typed, call: TS.CallExpression): TS.Node | undefined {
  const [step] = call.arguments;
  if (!step || isCallback(typed, unwrap(typed, step))) return undefined;
  if (!TAKES_STEP.test(ourName(typed, call.expression) ?? "")) return undefined;
  const result = typed.checker.getTypeAtLocation(step).getCallSignatures()[0]?.getReturnType();
  return result && isInitializer(typed.checker.getAwaitedType(result) ?? result) ? step : undefined;
}

function fateOf(typed: Typed, start: TS.Node): Fate {
  const { ts } = typed;
  const node = outermost(typed, start);
  const { parent } = node;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return "dropped";
  if (ts.isAwaitExpression(parent) || isPromiseAll(typed, parent)) return fateOf(typed, parent);
  if (ts.isArrayLiteralExpression(parent)) return fateOf(typed, parent);
  if (ts.isConditionalExpression(parent)) {
    return parent.condition === node ? undefined : fateOf(typed, parent);
  }
  if (ts.isBinaryExpression(parent)) {
    if (operandsGiven(typed, parent).some((each) => each === node)) return fateOf(typed, parent);
    return parent.operatorToken.kind === ts.SyntaxKind.CommaToken ? "dropped" : undefined;
  }
  if (ts.isVariableDeclaration(parent)) return isNeverRead(typed, parent) ? "dropped" : undefined;
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    return fateOfResult(typed, scopeOf(typed, node));
  }
  const access = accessOn(typed, node);
  const unwrapped = access?.name === "unwrap" && callOf(typed, access.node);
  return unwrapped ? fateOf(typed, unwrapped) : undefined;
}

const isPromiseAll = ({ ts }: Typed, node: TS.Node): boolean =>
  ts.isCallExpression(node) && node.expression.getText() === "Promise.all";

function isNeverRead(typed: Typed, variable: TS.VariableDeclaration): boolean {
  const { ts, file } = typed;
  const isShared =
    ts.getCombinedModifierFlags(variable) & ts.ModifierFlags.Export ||
    // Other scripts, or a component's template, may read it.
    (scopeOf(typed, variable) === file &&
      (!ts.isExternalModule(file) || /\.(vue|svelte)(\.\w+)?$/.test(file.fileName)));
  if (isShared || variable.parent.flags & ts.NodeFlags.Using) return false;
  return ts.isIdentifier(variable.name) && mentionsOf(typed, variable.name).length === 0;
}

/** What becomes of the result of a callback. */
function fateOfResult(typed: Typed, callback: TS.Node): Fate {
  const { ts, checker } = typed;
  if (!isCallback(typed, callback)) return undefined;
  const call = outermost(typed, callback).parent;
  if (!ts.isCallExpression(call)) return undefined;
  if (TAKES_STEP.test(ourName(typed, call.expression) ?? "")) return "step";
  if (calleeName(typed, call) === "map" && isBuiltIn(typed, call)) return fateOf(typed, call);
  const expected = checker.getContextualType(callback)?.getNonNullableType().getCallSignatures();
  const isVoid = expected?.length === 1 && expected[0]!.getReturnType().flags & ts.TypeFlags.Void;
  return isVoid ? "dropped" : undefined;
}

/** As `queue.pop()` does: it is declared to give a type parameter. */
function givesExisting({ ts, checker }: Typed, call: TS.CallExpression): boolean {
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration)) return false;
  const declared = checker.getSignatureFromDeclaration(declaration)?.getReturnType();
  const members = declared?.isUnion() ? declared.types : [declared];
  return members.some((each) => each?.isTypeParameter());
}

/** Disposing the owner disposes the result, so a function that keeps its owner loses nothing. */
function keepsItsOwner(typed: Typed, call: TS.CallExpression): boolean {
  const owner = isAssemble(typed, call) && builderIn(typed, call)?.parameters[0]?.name;
  if (!owner || !typed.ts.isIdentifier(owner)) return false;
  return mentionsOf(typed, owner).some(
    (each) => accessOn(typed, each)?.name === undefined && !isMereUse(typed, each),
  );
}
