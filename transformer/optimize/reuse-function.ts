// `static new(n) { return pinInit(Foo, { … }); }` makes a closure on every call. If all that it
// captures is parameters that never change, one function can take them as arguments instead.
import type TS from "typescript";
import type { Module } from "../find/references.js";
import { code } from "../lower/code.js";
import type { Context, Shape } from "../lower/macro.js";
import type { Plan } from "../parse/plan.js";
import { keyOf, outermost, unwrap } from "../syntax/wrappers.js";

/** As many as `pinInitKnown` passes on. */
const MAX_INPUTS = 3;

interface Reuse {
  /** The static private field that holds the function. */
  readonly field: string;
  readonly className: string;
  readonly inputs: readonly string[];
}

function reuseOf({ module, names }: Context, plan: Plan): Reuse | undefined {
  const { ts } = module;
  const { kind, root } = plan.declared ?? {};
  const className = keyOf(module, unwrap(module, plan.type));
  if (kind !== "sync" || !root?.name || root.name.text !== className) return undefined;

  const statement = module.parentOf(outermost(module, plan.call));
  const body = module.parentOf(statement);
  const method = body && module.parentOf(body);
  if (!ts.isReturnStatement(statement) || !ts.isMethodDeclaration(method)) return undefined;
  if (module.parentOf(method) !== root || method.body!.statements.length > 1) return undefined;
  if (module.expandedBefore || usesCallState(module, method)) return undefined;

  const inputs: string[] = [];
  for (const { name } of method.parameters) {
    if (!ts.isIdentifier(name)) return undefined;
    const uses = module.usesOf(name);
    if (uses.some((use) => mayBeAssigned(module, use))) return undefined;
    if (uses.length > 0) inputs.push(name.text);
  }
  const clashes = [plan.self, plan.signal].some((name) => name && inputs.includes(name.text));
  if (clashes || inputs.length > MAX_INPUTS) return undefined;
  return { field: names(`#build${root.members.indexOf(method)}`), className, inputs };
}

export function reuseFunction(context: Context, plan: Plan, shape: Shape): Shape {
  const reuse = reuseOf(context, plan);
  if (!reuse) return shape;
  const inputs = reuse.inputs.map((input) => `, ${input}`).join("");
  return {
    ...shape,
    staticField: reuse.field,
    parameters: shape.parameters + inputs,
    pass: (build) => code`(${reuse.className}.${reuse.field} ??= ${build})${inputs}`,
  };
}

/** Whether `node` has anything that differs between calls without being a parameter. */
function usesCallState({ ts }: Module, root: TS.Node): boolean {
  const { Identifier, ThisKeyword, SuperKeyword, MetaProperty } = ts.SyntaxKind;
  const { forEachChild } = ts;
  const visit = (node: TS.Node): boolean | undefined => {
    const { kind } = node;
    if (kind === Identifier) return ["arguments", "eval"].includes((node as TS.Identifier).text);
    return (
      kind === ThisKeyword ||
      kind === SuperKeyword ||
      kind === MetaProperty ||
      forEachChild(node, visit)
    );
  };
  return !!visit(root);
}

function mayBeAssigned(module: Module, use: TS.Node): boolean {
  const { ts } = module;
  const { SyntaxKind: Kind } = ts;
  const target = outermost(module, use);
  const parent = module.parentOf(target);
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
  return mayBePattern && mayBeAssigned(module, parent);
}
