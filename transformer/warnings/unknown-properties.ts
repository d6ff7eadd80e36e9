// A misspelt key in a nested literal, where the compiler does not look for one.
import type TS from "typescript";
import { quoted } from "../diagnostics/problem.js";
import { fieldsIn } from "../parse/plan.js";
import { keyOf } from "../syntax/wrappers.js";
import { fieldsOf, instanceOf } from "./ours.js";
import { alternativesOf, type Typed } from "./typed.js";
import { unmarkedIn } from "./unowned-fields.js";
import { warning, type Warning } from "./warning.js";

export function unknownProperties(typed: Typed): Warning[] {
  return typed.plans.flatMap((plan) => {
    const unchecked = plan.entries.filter(({ kind }) => plan.arrow || kind === "parallel");
    const instance = unchecked.length > 0 ? instanceOf(typed, plan.type) : undefined;
    const fields = instance && fieldsOf(typed, instance);
    if (!fields) return [];
    return unchecked.flatMap(fieldsIn).flatMap((field) => {
      const expected = typesAt(typed, alternativesOf(fields), field.name);
      return unmarkedIn(typed, field).flatMap((value) => unknownIn(typed, value, expected));
    });
  });
}

/** What each of `types` has under `key`. */
function typesAt({ checker }: Typed, types: readonly TS.Type[], key: string): TS.Type[] {
  return types.flatMap((type) => {
    const property = type.getProperty(key);
    const found = property
      ? [checker.getTypeOfSymbol(property)]
      : checker.getIndexInfosOfType(type).map((index) => index.type);
    return found.flatMap(alternativesOf);
  });
}

function unknownIn(typed: Typed, node: TS.Expression, expected: readonly TS.Type[]): Warning[] {
  const { ts } = typed;
  if (ts.isParenthesizedExpression(node)) return unknownIn(typed, node.expression, expected);
  if (ts.isConditionalExpression(node)) {
    return [node.whenTrue, node.whenFalse].flatMap((arm) => unknownIn(typed, arm, expected));
  }
  if (expected.some((type) => takesAnyKey(typed, type))) return [];
  const objects = expected.filter(
    ({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection),
  );
  if (objects.length === 0) return [];
  if (ts.isArrayLiteralExpression(node)) {
    return node.elements.flatMap((element, index) =>
      node.elements.slice(0, index).some(ts.isSpreadElement)
        ? []
        : unknownIn(typed, element, typesAt(typed, objects, `${index}`)),
    );
  }
  if (!ts.isObjectLiteralExpression(node)) return [];
  return node.properties.flatMap((member) => {
    const key = member.name && keyOf(typed, member.name);
    if (key === undefined) return [];
    const inner = typesAt(typed, objects, key);
    if (inner.length === 0)
      return warning("unknown-property", "property", member.name!, quoted(key));
    return ts.isPropertyAssignment(member) ? unknownIn(typed, member.initializer, inner) : [];
  });
}

function takesAnyKey(typed: Typed, type: TS.Type): boolean {
  const { Any, Unknown, NonPrimitive, Instantiable, Object } = typed.ts.TypeFlags;
  if (type.isIntersection()) return type.types.some(({ flags }) => flags & Instantiable);
  if (type.flags & (Any | Unknown | NonPrimitive | Instantiable)) return true;
  const hasKeys = type.getProperties().length + typed.checker.getIndexInfosOfType(type).length > 0;
  return !!(type.flags & Object) && (!hasKeys || type.getSymbol()?.name === "Object");
}
