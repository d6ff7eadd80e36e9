import type TS from "typescript";
import { problem, type Problem } from "../diagnostics/problem.js";
import type { Module } from "../find/references.js";
import type { Findings } from "../parse/findings.js";
import { isMacro } from "../parse/plan.js";
import { closest } from "../syntax/tree.js";
import { calleeName, callOf, keyOf, outermost } from "../syntax/wrappers.js";

// `zeroed` is missing because it is an ordinary function too.
const MARKERS = new Map<string, "value" | "step">([
  ["from", "value"],
  ["borrow", "value"],
  ["run", "step"],
  ["defer", "step"],
  ["parallel", "step"],
]);

/** Macros and markers that would be left for the running program to trip over. */
export function checkPlacement(module: Module, { placed, refused }: Findings): Problem[] {
  const problems: Problem[] = [];
  for (const [reference, name] of module.exports) {
    const marker = MARKERS.get(name);
    if (!marker && !isMacro(name)) continue;
    const call = callOf(module, reference);
    if (!call) {
      if (!isReExport(module, reference, name)) {
        problems.push(problem("macro-as-value", "value", reference, name));
      }
    } else if (marker && !placed.has(call) && !closest(module, call, (node) => refused.has(node))) {
      problems.push(problem("marker-misplaced", marker, call, name));
    }
  }
  return problems;
}

/** The CommonJS forms of `export { name } from "pin-init"`, written by hand or by a compiler. */
function isReExport(module: Module, reference: TS.Node, name: string): boolean {
  const { ts } = module;
  const isExports = (node: TS.Node | undefined): boolean =>
    !!node && keyOf(module, ts.isPropertyAccessExpression(node) ? node.name : node) === "exports";
  const assignedTo = (value: TS.Node): TS.Node | undefined => {
    const parent = module.parentOf(value);
    return ts.isBinaryExpression(parent) && parent.right === value ? parent.left : undefined;
  };

  const value = outermost(module, reference);
  const parent = module.parentOf(value);
  const target = assignedTo(value);
  if (target) {
    return (
      ts.isPropertyAccessExpression(target) &&
      target.name.text === name &&
      isExports(target.expression)
    );
  }
  if (ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent)) {
    return keyOf(module, parent.name) === name && isExports(assignedTo(module.parentOf(parent)));
  }
  const call = closest(module, parent, (node) => ts.isCallExpression(node) && node);
  return (
    (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) &&
    call !== undefined &&
    /^(defineProperty|_?_export)$/.test(calleeName(module, call) ?? "")
  );
}
