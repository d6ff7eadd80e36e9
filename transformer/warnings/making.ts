// Which expressions make a resource, as opposed to handing on one that exists. In doubt, none does.
import type TS from "typescript";
import { accessOn, calleeName, callOf, unwrap } from "../syntax/wrappers.js";
import { isNewCollection, storedIn } from "./holders.js";
import { builderOf, callsUs, ourName } from "./ours.js";
import { resourceIn, type Resource } from "./resources.js";
import { isCallback, mentionsOf, nodesIn, returnedBy, scopeOf, symbolOf } from "./typed.js";
import type { Typed } from "./typed.js";
import { isMereUse } from "./uses.js";

export interface Made extends Resource {
  readonly node: TS.Node;
}

export type Call = TS.CallExpression | TS.NewExpression;

// Where a function has no body to read, a name like these says that it gives what exists.
const LOOKS_UP =
  /^(get|find|look[uU]p|resolve|use|inject|peek|current|active|default|shared|global|instance|parent|root|first|last|at|item|view|require|db)(?![a-z])/;
// A method that gives its own class is taken to give its receiver, unless it has a name like these.
const COPIES = /^(clone|copy|dup|duplicate|fork|share|move|create|open|new|spawn)(?![a-z])/;
// Built-in methods whose receiver keeps what they are given.
const STORES = /^(use|adopt|add|set|getOrInsert(Computed)?)$/;
const MAX_CALLS = 5;

/** The new resources that end up in the value of `expression`. `calls` counts the bodies entered. */
export function madeIn(typed: Typed, expression: TS.Expression, calls = 0): Made[] {
  const { ts } = typed;
  const node = unwrap(typed, expression);
  const each = (parts: readonly TS.Expression[]): Made[] =>
    parts.flatMap((part) => madeIn(typed, part, calls));
  if (ts.isAwaitExpression(node)) return awaited(typed, node, each([node.expression]));
  if (ts.isSpreadElement(node)) return each([node.expression]);
  if (ts.isConditionalExpression(node)) return each([node.whenTrue, node.whenFalse]);
  if (ts.isBinaryExpression(node)) return each(operandsGiven(typed, node));
  if (ts.isArrayLiteralExpression(node)) return each(node.elements).map(contained);
  if (ts.isObjectLiteralExpression(node)) {
    const itself = resourceIn(typed, typed.checker.getTypeAtLocation(node));
    // An object with a dispose method of its own is taken to close its parts.
    if (itself && !itself.contained) return itself.closer ? [] : [{ ...itself, node }];
    return each(node.properties.flatMap((member) => valueOf(typed, member))).map(contained);
  }
  if (ts.isIdentifier(node)) return madeFor(typed, node, calls);
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return [];
  return handsOn(typed, node) ? handedOn(typed, node, calls) : madeBy(typed, node, calls);
}

const contained = (made: Made): Made => ({ ...made, contained: true });

function awaited(typed: Typed, node: TS.Node, made: Made[]): Made[] {
  const settled = resourceIn(typed, typed.checker.getTypeAtLocation(node));
  return made.map((each) => ({ ...each, contained: settled?.contained ?? false }));
}

/** The operands whose value may be that of `node`. */
export function operandsGiven({ ts }: Typed, node: TS.BinaryExpression): TS.Expression[] {
  switch (node.operatorToken.kind) {
    case ts.SyntaxKind.QuestionQuestionToken:
    case ts.SyntaxKind.BarBarToken:
      return [node.left, node.right];
    case ts.SyntaxKind.AmpersandAmpersandToken:
    case ts.SyntaxKind.CommaToken:
      return [node.right];
    default:
      return [];
  }
}

function valueOf({ ts }: Typed, member: TS.ObjectLiteralElementLike): TS.Expression[] {
  if (ts.isPropertyAssignment(member)) return [member.initializer];
  if (ts.isShorthandPropertyAssignment(member)) return [member.name];
  return ts.isSpreadAssignment(member) ? [member.expression] : [];
}

/** A local constant counts as its initializer, if `name` is the only way in which it leaves. */
function madeFor(typed: Typed, name: TS.Identifier, calls: number): Made[] {
  const { ts } = typed;
  const variable = symbolOf(typed, name)?.valueDeclaration;
  if (!variable || !ts.isVariableDeclaration(variable) || !ts.isIdentifier(variable.name))
    return [];
  const isLocal =
    (variable.parent.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.Const &&
    !(ts.getCombinedModifierFlags(variable) & ts.ModifierFlags.Export) &&
    variable.end <= name.pos &&
    scopeOf(typed, variable) === scopeOf(typed, outsideMacros(typed, name));
  if (!isLocal || !variable.initializer) return [];
  const made = madeIn(typed, variable.initializer, calls);
  const isCollection = isNewCollection(typed, variable.initializer);
  const others = made.length > 0 || isCollection ? mentionsOf(typed, variable.name) : [];
  const stored: TS.Expression[] = [];
  for (const other of others.filter((each) => each !== name)) {
    const values = isCollection && storedIn(typed, other);
    if (values) stored.push(...values);
    else if (!isMereUse(typed, other) || givesPart(typed, other)) return [];
  }
  const added = stored.flatMap((each) => madeIn(typed, each, calls)).map(contained);
  return [...made, ...added].map((each) => ({ ...each, node: name }));
}

/** As `stack.use(parts.disk)` does, which may be what is new in `parts`. */
function givesPart(typed: Typed, name: TS.Node): boolean {
  const part = accessOn(typed, name)?.node;
  if (!part || callOf(typed, part) || accessOn(typed, part)) return false;
  return !!resourceIn(typed, typed.checker.getTypeAtLocation(part));
}

/** A macro's arrow does not count as a function of its own. */
function outsideMacros(typed: Typed, node: TS.Node): TS.Node {
  const scope = scopeOf(typed, node);
  return typed.plans.some(({ arrow }) => arrow === scope) ? outsideMacros(typed, scope) : node;
}

/**
 * Whether the result is declared as `this`, or as a type parameter or a container of one, as for
 * `map`, `Promise.all` and `new Map`. Any resource in it has come from the receiver or an argument.
 */
export function handsOn(typed: Typed, call: Call): boolean {
  const { ts, checker } = typed;
  if (ts.isCallExpression(call) && builderOf(typed, call)) return false;
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration)) return false;
  const declared = checker.getSignatureFromDeclaration(declaration)?.getReturnType();
  if (!declared) return false;
  if (declared.flags & ts.TypeFlags.TypeParameter || chains(typed, declaration, declared))
    return true;
  if (resourceIn(typed, declared) || !declaration.type) return false;
  return nodesIn(typed, declaration.type).some(
    (node) => checker.getTypeAtLocation(node).flags & ts.TypeFlags.TypeParameter,
  );
}

/** Whether a library's method is declared with its class where it might have said `this`. */
function chains({ ts }: Typed, method: TS.SignatureDeclaration, result: TS.Type): boolean {
  if (!ts.isMethodSignature(method) && !(ts.isMethodDeclaration(method) && !method.body)) {
    return false;
  }
  return (
    !!result.getSymbol()?.declarations?.includes(method.parent) &&
    !(ts.getCombinedModifierFlags(method) & ts.ModifierFlags.Static) &&
    !COPIES.test(method.name.getText())
  );
}

function handedOn(typed: Typed, call: Call, calls: number): Made[] {
  const { ts, checker } = typed;
  const type = checker.getTypeAtLocation(call);
  const result = resourceIn(typed, type);
  if (!result && !holdsObjects(typed, type)) return [];
  const callee = unwrap(typed, call.expression);
  const receiver = result && ts.isPropertyAccessExpression(callee) ? [callee.expression] : [];
  // Another function may keep what it is given, as `own` does.
  const keepsNothing =
    (isBuiltIn(typed, call) && !storesElsewhere(typed, callee)) || ourName(typed, callee) === "ok";
  const given = keepsNothing ? (call.arguments ?? []) : [];
  return [
    ...receiver.flatMap((each) => madeIn(typed, each, calls)),
    ...given.flatMap((each) => madeThrough(typed, each, calls)),
  ].map((made) => ({ ...made, contained: result?.contained ?? true }));
}

/** As `stack.use` and `registry.set` do, and `new Map().set` does not. */
function storesElsewhere(typed: Typed, callee: TS.Expression): boolean {
  const { ts } = typed;
  if (!ts.isPropertyAccessExpression(callee) || !STORES.test(callee.name.text)) return false;
  const receiver = unwrap(typed, callee.expression);
  const isChained =
    ts.isCallExpression(receiver) && calleeName(typed, receiver) === callee.name.text;
  return isChained
    ? storesElsewhere(typed, receiver.expression)
    : !isNewCollection(typed, receiver);
}

/** As a `Store[]` does, behind which a resource may hide, and a `Promise<string>` does not. */
function holdsObjects(typed: Typed, type: TS.Type): boolean {
  const { objectFlags } = type as TS.ObjectType;
  const isGeneric =
    type.flags & typed.ts.TypeFlags.Object && objectFlags & typed.ts.ObjectFlags.Reference;
  const parts = isGeneric ? typed.checker.getTypeArguments(type as TS.TypeReference) : [];
  return parts.some((part) => mayBeObject(typed, part));
}

export function isBuiltIn({ checker }: Typed, call: Call): boolean {
  const fileName = checker.getResolvedSignature(call)?.declaration?.getSourceFile().fileName;
  return /(^|\/)lib\.[\w.]+\.d\.ts$/.test(fileName ?? "");
}

/** For an argument: what it is, or what it returns if it is a function. */
function madeThrough(typed: Typed, argument: TS.Expression, calls: number): Made[] {
  const node = unwrap(typed, argument);
  if (isCallback(typed, node)) {
    const given = [...returnedBy(typed, node), ...resolvedBy(typed, node)];
    return given.flatMap((each) => madeIn(typed, each, calls));
  }
  const [signature] = typed.checker.getTypeAtLocation(node).getCallSignatures();
  if (!signature) return madeIn(typed, node, calls);
  const name = typed.ts.isPropertyAccessExpression(node) ? node.name.text : node.getText();
  return madeBySignature(typed, signature, name, calls).map((made) => ({ ...made, node }));
}

/** The `value` of `new Promise((resolve) => resolve(value))`. */
function resolvedBy(typed: Typed, executor: TS.SignatureDeclaration): TS.Expression[] {
  const resolve = typed.ts.isNewExpression(executor.parent) && executor.parameters[0]?.name;
  if (!resolve || !typed.ts.isIdentifier(resolve)) return [];
  return mentionsOf(typed, resolve).flatMap((use) => callOf(typed, use)?.arguments[0] ?? []);
}

/** What a call that does not hand on makes itself. */
export function madeBy(typed: Typed, call: Call, calls = 0): Made[] {
  const { ts, checker } = typed;
  const resource = resourceIn(typed, checker.getTypeAtLocation(call));
  if (ts.isNewExpression(call) || builderOf(typed, call)) {
    return resource ? [{ ...resource, node: call }] : [];
  }
  const signature = checker.getResolvedSignature(call);
  const name = calleeName(typed, call) ?? "";
  // The rest of ours give views, initializers, and values that have an owner.
  if (!signature || (callsUs(typed, call) && !/^(clone|share|lock)$/.test(name))) {
    return [];
  }
  return madeBySignature(typed, signature, name, calls).map((made) => ({ ...made, node: call }));
}

function madeBySignature(
  typed: Typed,
  signature: TS.Signature,
  name: string,
  calls: number,
): Resource[] {
  const { ts, checker } = typed;
  const type = signature.getReturnType();
  const resource = resourceIn(typed, type);
  const declaration = signature.declaration as TS.FunctionLikeDeclaration | undefined;
  if (!declaration?.body) return resource && !LOOKS_UP.test(name) ? [resource] : [];

  const settled = checker.getAwaitedType(type) ?? type;

  if (calls >= MAX_CALLS || !mayBeObject(typed, settled)) return [];
  const isAsync = !!(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Async);
  return returnedBy(typed, declaration)
    .flatMap((each) => madeIn(typed, each, calls + 1))
    .slice(0, 1)
    .map((made) => (isAsync ? contained(made) : made));
}

function mayBeObject({ ts }: Typed, type: TS.Type): boolean {
  const { Object, Intersection, Union, NonPrimitive, Unknown } = ts.TypeFlags;
  return !!(type.flags & (Object | Intersection | Union | NonPrimitive | Unknown));
}
