import type TS from "typescript";
import { problem, quoted, type Problem } from "../diagnostics/problem.js";
import { exportOf, type Module } from "../find/references.js";
import { keyOf, unwrap } from "../syntax/wrappers.js";
import type { Findings } from "./findings.js";
import type { Entry, Field, Value } from "./plan.js";

interface Context {
  readonly module: Module;
  readonly findings: Findings;
  readonly async: boolean;
}

interface MarkerCall {
  readonly name: string;
  readonly call: TS.CallExpression;
}

const USAGE: Readonly<Record<string, string>> = {
  from: "from(source) or from(value, dispose)",
  borrow: "borrow(value)",
  run: "...run(() => { … })",
  defer: "...defer(() => { … })",
  zeroed: "...zeroed(Class)",
  parallel: "...parallel({ … })",
};

export function parseEntries(context: Context, literal: TS.ObjectLiteralExpression): Entry[] {
  return literal.properties.flatMap(
    (node, index) =>
      (context.module.ts.isSpreadAssignment(node)
        ? parseSpread(context, node, index)
        : parseField(context, node)) ?? [],
  );
}

function parseField(
  context: Context,
  node: Exclude<TS.ObjectLiteralElementLike, TS.SpreadAssignment>,
): Field | undefined {
  const { module, findings } = context;
  const { ts } = module;
  const refuse = (found: Problem): undefined => findings.refuse(node, found);
  const key = node.name;
  const name = keyOf(module, key);
  if (name === undefined) return refuse(problem("computed-key", "key", key));
  if (name === "__proto__") return refuse(problem("not-a-field", "proto", key));
  if (name === "then" && context.async) return refuse(problem("not-a-field", "thenable", key));
  if (ts.isPropertyAssignment(node)) {
    return { kind: "field", node, key, name, value: parseValue(context, node.initializer) };
  }
  if (!ts.isShorthandPropertyAssignment(node)) {
    return refuse(problem("not-a-field", "method", key, quoted(name)));
  }
  if (node.equalsToken) {
    return refuse(problem("syntax-error", "parser", node.equalsToken, "':' expected."));
  }
  return { kind: "field", node, key, name, value: { kind: "plain", expression: node.name } };
}

function parseValue(context: Context, expression: TS.Expression): Value {
  const plain: Value = { kind: "plain", expression };
  const inner = unwrap(context.module, expression);
  if (context.module.ts.isConditionalExpression(inner)) {
    const placedBefore = context.findings.placed.size;
    const whenTrue = parseValue(context, inner.whenTrue);
    const whenFalse = parseValue(context, inner.whenFalse);
    const hasMarker = context.findings.placed.size > placedBefore;
    return hasMarker ? { kind: "conditional", test: inner.condition, whenTrue, whenFalse } : plain;
  }
  const marker = markerCall(context, inner);
  if (marker?.name !== "from" && marker?.name !== "borrow") return plain;
  const source = takeArgument(context, marker);
  if (!source) return plain;
  return marker.name === "from"
    ? { kind: "from", source, dispose: marker.call.arguments[1], force: marker.call.arguments[2] }
    : { kind: "plain", expression: source };
}

function parseSpread(
  context: Context,
  node: TS.SpreadAssignment,
  index: number,
): Entry | undefined {
  const { module, findings } = context;
  const refuse = (found: Problem): undefined => findings.refuse(node, found);
  const marker = markerCall(context, node.expression);
  const kind = marker?.name;
  if (!marker || (kind !== "run" && kind !== "defer" && kind !== "zeroed" && kind !== "parallel")) {
    return refuse(problem("foreign-spread", "spread", node));
  }
  if (kind === "zeroed" && index > 0) return refuse(problem("marker-misplaced", "zeroed", node));
  if (kind === "parallel" && !context.async) {
    return refuse(problem("marker-misplaced", "parallel", marker.call.expression));
  }
  const argument = takeArgument(context, marker);
  if (!argument) return undefined;
  if (kind !== "parallel") return { kind, node, argument };

  const literal = unwrap(module, argument);
  if (!module.ts.isObjectLiteralExpression(literal)) {
    return refuse(problem("not-a-literal", "fields", literal, kind));
  }
  const fields = literal.properties.flatMap((member) => {
    if (!module.ts.isSpreadAssignment(member)) return parseField(context, member) ?? [];
    const inner = markerCall(context, member.expression)?.name;
    const found = inner
      ? problem("marker-misplaced", "step", member, inner)
      : problem("foreign-spread", "spread", member);
    return findings.refuse(member, found) ?? [];
  });
  return { kind, node, literal, fields };
}

function markerCall({ module }: Context, expression: TS.Expression): MarkerCall | undefined {
  const call = unwrap(module, expression);
  if (!module.ts.isCallExpression(call)) return undefined;
  const name = exportOf(module, call.expression);
  return name !== undefined && Object.hasOwn(USAGE, name) ? { name, call } : undefined;
}

/** Accepts the marker at this place, and returns its first argument. */
function takeArgument(
  { module, findings, async }: Context,
  { name, call }: MarkerCall,
): TS.Expression | undefined {
  const { length } = call.arguments;
  // Only a clean-up that is waited for can be forced.
  const canForce = async && name === "from";
  const most = canForce ? 3 : name === "from" ? 2 : 1;
  if (length === 0 || length > most || call.arguments.some(module.ts.isSpreadElement)) {
    const usage = canForce ? "from(source) or from(value, dispose, force?)" : USAGE[name];
    return findings.refuse(call, problem("marker-misplaced", "arguments", call, usage));
  }
  findings.placed.add(call);
  return call.arguments[0];
}
