// A field that reads a variable which changes between the macro call and the run.
import type TS from "typescript";
import { quoted } from "../diagnostics/problem.js";
import { fieldsIn, ownedIn, type Plan } from "../parse/plan.js";
import { closest } from "../syntax/tree.js";
import { accessOn, calleeName, callOf, outermost } from "../syntax/wrappers.js";
import { isInitializer } from "./ours.js";
import { contains, evaluatedIn, mentionsOf, scopeOf, type Typed } from "./typed.js";
import { warning, type Warning } from "./warning.js";

export function reassignedVariables(typed: Typed): Warning[] {
  const { ts } = typed;
  // A macro that is given to `from` runs with the one around it, whose fields include its own.
  const owned = typed.plans
    .flatMap(({ entries }) => entries.flatMap(fieldsIn))
    .flatMap(({ value }) => ownedIn(value).map(({ source }) => source));
  const isNested = ({ call }: Plan): boolean => owned.some((source) => contains(source, call));

  return typed.plans.flatMap((plan) => {
    if (isNested(plan)) return [];
    const inner = typed.plans.filter((each) => contains(plan.call, each.call));
    const reads = inner
      .flatMap(({ entries }) => entries.flatMap(fieldsIn))
      .flatMap(({ node }) => evaluatedIn(typed, node).filter(ts.isIdentifier));
    return [...new Set(reads)]
      .filter((read) => isReassignedBeforeRun(typed, plan.call, read))
      .map((read) => warning("reassigned-variable", "variable", read, quoted(read.text)));
  });
}

function isReassignedBeforeRun(typed: Typed, call: TS.Node, read: TS.Identifier): boolean {
  const declared = typed.declarationOf(read);
  if (!declared || contains(call, declared)) return false;
  const scope = scopeOf(typed, call);
  return typed.usesOf(declared).some((use) => {
    const assignment = assignmentTo(typed, use);
    if (!assignment || contains(call, assignment)) return false;
    // Another function may run at any time, so there it takes the narrowing to make it a mistake.
    const isLater =
      scopeOf(typed, use) === scope
        ? follows(typed, assignment, call, declared)
        : assignment.pos >= call.end && isNarrowed(typed, read, declared);
    return isLater && mayRunAfter(typed, call, assignment);
  });
}

function isNarrowed({ checker }: Typed, read: TS.Node, declared: TS.Node): boolean {
  const [wide, narrow] = [declared, read].map((node) => checker.getTypeAtLocation(node));
  return !checker.isTypeAssignableTo(wide!, narrow!);
}

function assignmentTo(typed: Typed, node: TS.Node): TS.Node | undefined {
  const { ts } = typed;
  const { SyntaxKind: Kind } = ts;
  const target = outermost(typed, node);
  const { parent } = target;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    const assigns = kind >= Kind.FirstAssignment && kind <= Kind.LastAssignment;
    return assigns && parent.left === target ? parent : undefined;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    const counts =
      parent.operator === Kind.PlusPlusToken || parent.operator === Kind.MinusMinusToken;
    return counts ? parent : undefined;
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) {
    return parent.initializer === target ? target : undefined;
  }
  // A part of a destructuring assignment.
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) {
    return assignmentTo(typed, parent);
  }
  return ts.isObjectLiteralElement(parent) ? assignmentTo(typed, parent.parent) : undefined;
}

/** Whether control can go from `call` to `assignment`, with the same variable. */
function follows(typed: Typed, assignment: TS.Node, call: TS.Node, declared: TS.Node): boolean {
  const { ts } = typed;
  const isFresh = (loop: TS.Node): boolean =>
    contains(loop, declared) && !!(ts.getCombinedNodeFlags(declared.parent) & ts.NodeFlags.Let);
  const common = closest(typed, call, (node) => contains(node, assignment) && node)!;
  const leaves = closest(typed, call, (node) => {
    if (node === common) return "no";
    const last = ts.isBlock(node) || ts.isCaseClause(node) ? node.statements.at(-1) : node;
    return !!last && (ts.isReturnStatement(last) || ts.isThrowStatement(last)) && "yes";
  });
  if (leaves === "yes" && !ts.isTryStatement(common)) return false;
  const scope = scopeOf(typed, call);
  const repeats = closest(typed, common, (node) => {
    if (node === scope) return "no";
    return ts.isIterationStatement(node, false) && !isFresh(node) && "yes";
  });
  if (repeats === "yes") return true;
  const isOtherBranch = ts.isIfStatement(common) && !contains(common.expression, call);
  return assignment.end >= call.end && !isOtherBranch;
}

/** Whether the initializer that `start` gives may be run after `assignment`. */
function mayRunAfter(typed: Typed, start: TS.Node, assignment: TS.Node): boolean {
  const { ts, checker } = typed;
  const node = outermost(typed, start);
  const { parent } = node;
  const access = accessOn(typed, node);
  const call = access ? callOf(typed, access.node) : parent;
  if (call && ts.isCallExpression(call)) {
    if (/^(push|unshift|set|add)$/.test(calleeName(typed, call) ?? "")) return true;
    const result = checker.getTypeAtLocation(call);
    if (isInitializer(result)) return mayRunAfter(typed, call, assignment);
    // Anything else is taken to run it, which an async home does only in part until it is awaited.
    return !!result.getProperty("then") && !isAwaited(typed, call);
  }
  if (ts.isConditionalExpression(parent)) return mayRunAfter(typed, parent, assignment);
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return true;
  if (ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export) return true;
  const scope = scopeOf(typed, parent);
  return mentionsOf(typed, parent.name).some(
    (use) =>
      (assignment.end > start.end && use.pos >= assignment.end) ||
      scopeOf(typed, use) !== scope ||
      mayRunAfter(typed, use, assignment),
  );
}

function isAwaited(typed: Typed, promise: TS.Node): boolean {
  const access = accessOn(typed, promise);
  const chained = access && callOf(typed, access.node);
  if (chained) return isAwaited(typed, chained);
  return typed.ts.isAwaitExpression(outermost(typed, promise).parent);
}
