// A new resource in a field that has no marker.
import type TS from "typescript";
import { exportOf } from "../find/references.js";
import { fieldsIn, type Field, type Plan } from "../parse/plan.js";
import { unwrap } from "../syntax/wrappers.js";
import { madeIn, type Made } from "./making.js";
import { instanceOf } from "./ours.js";
import { nodesIn, symbolOf, symbolProperty, type Typed } from "./typed.js";
import { isMereUse } from "./uses.js";
import { warning, type Warning } from "./warning.js";

export function unownedFields(typed: Typed): Warning[] {
  return typed.plans.flatMap((plan) =>
    plan.entries.flatMap(fieldsIn).flatMap((field) => {
      const made = unmarkedIn(typed, field).flatMap((value) => madeIn(typed, value));
      return made.length === 0 || isClosedByHand(typed, plan, field) ? [] : made.map(describe);
    }),
  );
}

function describe({ node, typeName, closer, contained }: Made): Warning {
  if (contained) return warning("unowned-resource", "contained", node, typeName);
  return warning("unowned-resource", closer ? "closable" : "disposable", node, closer ?? typeName);
}

/** The value, or the arms of it, that no marker wraps. */
export function unmarkedIn(typed: Typed, { node }: Field): TS.Expression[] {
  const { ts } = typed;
  const armsOf = (expression: TS.Expression): TS.Expression[] => {
    const value = unwrap(typed, expression);
    if (ts.isConditionalExpression(value)) return [value.whenTrue, value.whenFalse].flatMap(armsOf);
    const callee = ts.isCallExpression(value) && exportOf(typed, value.expression);
    return callee === "from" || callee === "borrow" ? [] : [expression];
  };
  return armsOf(ts.isPropertyAssignment(node) ? node.initializer : (node.name as TS.Identifier));
}

/** Whether a `defer` step, a later `from` or the destructor may close what is in the field. */
function isClosedByHand(typed: Typed, plan: Plan, field: Field): boolean {
  const { ts } = typed;
  const instance = instanceOf(typed, plan.type);
  const destructors = (instance && symbolProperty(instance, "pinnedDrop")?.declarations) ?? [];
  const code = new Set<TS.Node>(destructors);
  for (const entry of plan.entries) {
    if (entry.kind === "defer") code.add(entry.argument);
    for (const { value } of fieldsIn(entry)) {
      if (value.kind === "from") code.add(value.dispose ?? value.source);
    }
  }
  // The loop also visits the methods that it adds.
  for (const root of code) {
    for (const node of nodesIn(typed, root)) {
      if (ts.isBindingElement(node) && (node.propertyName ?? node.name).getText() === field.name) {
        return true;
      }
      if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) continue;
      const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
      if ((key as TS.Identifier).text === field.name && !isMereUse(typed, node)) return true;
      const isOnSelf = !ts.isPropertyAccessExpression(node.expression);
      const member = isOnSelf ? symbolOf(typed, key)?.valueDeclaration : undefined;
      if (member && ts.isClassElement(member)) code.add(member);
      if (node.expression.kind === ts.SyntaxKind.SuperKeyword) {
        const parent = typed.checker.getTypeAtLocation(node.expression);
        for (const each of symbolProperty(parent, "pinnedDrop")?.declarations ?? []) code.add(each);
      }
    }
  }
  return false;
}
