// Ways around the disposal that the runtime provides.
import type TS from "typescript";
import { problem, type Problem } from "../diagnostics/problem.js";
import { describeClass } from "../find/classes.js";
import { exportOf, type Module } from "../find/references.js";
import { closest, isJavaScript } from "../syntax/tree.js";
import { accessOn, calleeName, callOf, outermost, unwrap, variableOf } from "../syntax/wrappers.js";

const STACK_HOMES = new Map<string, "sync" | "async">([
  ["stackPinInit", "sync"],
  ["stackTryPinInit", "sync"],
  ["stackAsyncPinInit", "async"],
  ["stackTryAsyncPinInit", "async"],
]);

// What tsc, esbuild, Babel and oxc turn `using` into. A bundler may run one of them before us.
const USING_HELPER = /^(__addDisposableResource|__using|_ts_add_disposable_resource|u|a)$/;

export function checkDisposal(module: Module): Problem[] {
  // JavaScript may have had its `using` compiled away.
  const isTypeScript = !isJavaScript(module.file);
  const problems = module.expandedBefore ? [] : overriddenDisposers(module);
  for (const [reference, name] of module.exports) {
    const home = isTypeScript && STACK_HOMES.get(name);
    const call = home && callOf(module, reference);
    if (call && !isBoundByUsing(module, call, home === "async")) {
      problems.push(problem("needs-using", home, call.expression, name));
    } else if (name === "pinnedDrop") {
      problems.push(...destructorCall(module, reference));
    }
  }
  return problems;
}

function isBoundByUsing(module: Module, call: TS.Node, awaited: boolean): boolean {
  const { ts } = module;
  const value = outermost(module, call);
  const parent = module.parentOf(value);
  if (ts.isAwaitExpression(parent)) return isBoundByUsing(module, parent, false);
  if (ts.isConditionalExpression(parent) && parent.condition !== value) {
    return isBoundByUsing(module, parent, awaited);
  }
  if (awaited) return false;
  if (ts.isBinaryExpression(parent) && parent.right === value && choosesRight(module, parent)) {
    return isBoundByUsing(module, parent, false);
  }
  // Unwrapping a Result hands its value, and the duty to dispose it, to the same declaration.
  const access = accessOn(module, value);
  const unwrapped = access?.name === "unwrap" && callOf(module, access.node);
  if (unwrapped) return isBoundByUsing(module, unwrapped, false);
  if (ts.isCallExpression(parent)) return isLoweredUsing(module, parent);
  const variable = variableOf(module, value);
  return !!variable && (module.parentOf(variable).flags & ts.NodeFlags.Using) !== 0;
}

function choosesRight({ ts }: Module, { operatorToken: { kind } }: TS.BinaryExpression): boolean {
  return (
    kind === ts.SyntaxKind.QuestionQuestionToken ||
    kind === ts.SyntaxKind.BarBarToken ||
    kind === ts.SyntaxKind.AmpersandAmpersandToken
  );
}

function isLoweredUsing(module: Module, call: TS.CallExpression): boolean {
  const { ts } = module;
  const name = calleeName(module, call) ?? "";
  if (!USING_HELPER.test(name)) return false;
  if (name.length > 1) return true;
  const callee = call.expression;
  const owner = ts.isPropertyAccessExpression(callee) && callee.expression;
  return !!owner && ts.isIdentifier(owner) && owner.text.startsWith("_usingCtx");
}

function destructorCall(module: Module, key: TS.Node): Problem[] {
  const { ts } = module;
  const access = module.parentOf(outermost(module, key));
  if (!ts.isElementAccessExpression(access)) return [];
  const indirect = accessOn(module, access);
  const isIndirect = indirect?.name === "call" || indirect?.name === "apply";
  if (!callOf(module, isIndirect ? indirect.node : access)) return [];

  const method = closest(module, access, (node) => ts.isMethodDeclaration(node) && node);
  const extendsDestructor =
    access.expression.kind === ts.SyntaxKind.SuperKeyword &&
    method !== undefined &&
    ts.isComputedPropertyName(method.name) &&
    exportOf(module, method.name.expression) === "pinnedDrop";
  return extendsDestructor ? [] : [problem("pinned-drop-called", "call", access)];
}

function overriddenDisposers(module: Module): Problem[] {
  const { ts } = module;
  return module.classes.flatMap((node) =>
    node.members.flatMap((member) => {
      const { name } = member;
      const key = name && ts.isComputedPropertyName(name) && unwrap(module, name.expression);
      if (!key || !ts.isPropertyAccessExpression(key) || !ts.isIdentifier(key.expression))
        return [];
      const symbol = `${key.expression.text}.${key.name.text}`;
      if (symbol !== "Symbol.dispose" && symbol !== "Symbol.asyncDispose") return [];
      if (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) return [];
      const kind = describeClass(module, node)?.kind ?? "plain";
      return kind === "plain" ? [] : problem("dispose-overridden", "method", name, `[${symbol}]`);
    }),
  );
}
