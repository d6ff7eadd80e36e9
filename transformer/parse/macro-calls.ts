import type TS from "typescript";
import { problem, type Problem } from "../diagnostics/problem.js";
import { classNamedBy } from "../find/classes.js";
import type { Module } from "../find/references.js";
import { isJavaScript } from "../syntax/tree.js";
import { callOf, unwrap } from "../syntax/wrappers.js";
import { parseEntries } from "./entries.js";
import { Findings } from "./findings.js";
import { lostCalls } from "./lost-calls.js";
import { MACROS, isMacro, type MacroName, type Plan } from "./plan.js";

export interface Parsed {
  readonly plans: readonly Plan[];
  readonly findings: Findings;
}

export function parseMacroCalls(module: Module): Parsed {
  const findings = new Findings();
  const plans: Plan[] = [];
  for (const [reference, name] of module.exports) {
    const call = isMacro(name) && callOf(module, reference);
    const plan = call && parseMacroCall(module, findings, name, call);
    if (plan) plans.push(plan);
  }
  findings.problems.push(...lostCalls(module));
  return { plans, findings };
}

function parseMacroCall(
  module: Module,
  findings: Findings,
  macro: MacroName,
  call: TS.CallExpression,
): Plan | undefined {
  const { ts } = module;
  const refuse = (found: Problem): undefined => findings.refuse(call, found);
  const [type, second] = call.arguments;
  if (!type || !second || call.arguments.length > 2 || call.arguments.some(ts.isSpreadElement)) {
    return refuse(problem("not-a-literal", "arguments", call, macro));
  }

  const fields = unwrap(module, second);
  if (ts.isFunctionExpression(fields)) return refuse(problem("escape", "block", fields));
  const arrow = ts.isArrowFunction(fields) ? fields : undefined;
  const { body, temporaries } = withoutTemporaries(module, arrow?.body ?? fields);
  if (ts.isBlock(body)) return refuse(problem("escape", "block", body));
  const literal = unwrap(module, body);
  if (!ts.isObjectLiteralExpression(literal)) {
    return refuse(problem("not-a-literal", "fields", literal, macro));
  }

  const { async } = MACROS[macro];
  const asyncKeyword = arrow?.modifiers?.[0];
  if (asyncKeyword && !async) return refuse(problem("escape", "await", asyncKeyword, macro));
  const parameters = arrow?.parameters ?? [];
  const unfit = parameters.find(
    ({ name, initializer, dotDotDotToken }, index) =>
      !ts.isIdentifier(name) || initializer || dotDotDotToken || index > (async ? 1 : 0),
  );
  if (unfit) return refuse(problem("not-a-literal", "parameter", unfit));
  const [self, signal] = parameters.map(({ name }) => name as TS.Identifier);

  const refusedBefore = findings.refused.size;
  const entries = parseEntries({ module, findings, async }, literal);
  const whole = findings.refused.size === refusedBefore;
  const declared = classNamedBy(module, type);
  return { macro, call, type, declared, arrow, self, signal, temporaries, literal, entries, whole };
}

/** Undoes the `{ var _a; return …; }` that a compiler makes of an arrow's body for an old target. */
function withoutTemporaries(
  { ts, file }: Module,
  body: TS.ConciseBody,
): { body: TS.ConciseBody; temporaries: string[] } {
  const unchanged = { body, temporaries: [] };
  if (!ts.isBlock(body) || !isJavaScript(file)) return unchanged;
  // Each step of the compiler that needs variables adds a statement of its own.
  const leading = body.statements.slice(0, -1);
  const last = body.statements.at(-1);
  if (!last || !ts.isReturnStatement(last) || !last.expression) return unchanged;
  if (!leading.every(ts.isVariableStatement)) return unchanged;
  const declarations = leading.flatMap(({ declarationList }) => [...declarationList.declarations]);
  const temporaries = declarations.flatMap(({ name, initializer }) =>
    ts.isIdentifier(name) && !initializer ? name.text : [],
  );
  const fits = temporaries.length > 0 && temporaries.length === declarations.length;
  return fits ? { body: last.expression, temporaries } : unchanged;
}
