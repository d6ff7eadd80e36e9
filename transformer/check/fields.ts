import { problem, quoted, type Problem } from "../diagnostics/problem.js";
import type { DeclaredClass, DeclaredFields } from "../find/classes.js";
import type { Module } from "../find/references.js";
import { MACROS, fieldsIn, type Plan } from "../parse/plan.js";
import { keyOf, unwrap } from "../syntax/wrappers.js";

/** Each field once, and, where this file declares the class, the right class and the right fields. */
export function checkFields(module: Module, plan: Plan): Problem[] {
  const problems: Problem[] = [];
  const { declared } = plan;
  const className = keyOf(module, unwrap(module, plan.type)) ?? "";
  const isUnion = declared?.kind === "union";

  const written = new Set<string>();
  for (const { name, key } of plan.entries.flatMap(fieldsIn)) {
    if (written.has(name) || (isUnion && written.size > 0)) {
      const which = written.has(name) ? "field" : "member";
      problems.push(problem("duplicate-field", which, key, quoted(name)));
    }
    written.add(name);
  }
  if (!declared) return problems;

  const mismatch = mismatchOf(declared, plan);
  if (mismatch) return [...problems, problem("not-pin-data", mismatch, plan.type, className)];
  if (isUnion && written.size === 0 && mustBeComplete(plan)) {
    problems.push(problem("missing-field", "member", plan.literal, className));
  }
  return declared.fields ? [...problems, ...compareFields(plan, declared.fields)] : problems;
}

export function compareFields(plan: Plan, { all, required }: DeclaredFields): Problem[] {
  const fields = plan.entries.flatMap(fieldsIn);
  const problems = fields
    .filter(({ name }) => all && !all.has(name))
    .map(({ name, key }) => problem("unknown-field", "field", key, quoted(name)));
  const written = new Set(fields.map(({ name }) => name));
  const missing = [...required].filter((name) => !written.has(name));
  if (missing.length > 0 && mustBeComplete(plan)) {
    problems.push(problem("missing-field", "field", plan.literal, missing.map(quoted).join(", ")));
  }
  return problems;
}

function mustBeComplete(plan: Plan): boolean {
  return plan.whole && plan.entries[0]?.kind !== "zeroed";
}

function mismatchOf({ kind }: DeclaredClass, plan: Plan): "plain" | "async" | "sync" | undefined {
  if (kind === "plain") return kind;
  if (MACROS[plan.macro].async) return kind === "async" ? undefined : "sync";
  return kind === "async" ? kind : undefined;
}
