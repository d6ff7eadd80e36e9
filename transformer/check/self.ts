import type TS from "typescript";
import { problem, quoted, type Problem } from "../diagnostics/problem.js";
import type { Module } from "../find/references.js";
import { MACROS, fieldsIn, ownedIn, type Plan } from "../parse/plan.js";
import { isLoweredAccess } from "../syntax/lowered.js";
import {
  accessOn,
  callOf,
  defersEvaluation,
  keyOf,
  outermost,
  unwrap,
  variableOf,
} from "../syntax/wrappers.js";

/** Which code inside a literal runs during its own entry, against the look of it. */
interface Timing {
  /** Functions that are called at once: `run` steps and the arrows of macros. */
  readonly immediate: ReadonlySet<TS.Node>;
  /** Literals of macros that are not given straight to `from`, and so run later, if at all. */
  readonly later: ReadonlySet<TS.Node>;
}

interface Read {
  readonly node: TS.Node;
  readonly name: string | undefined;
}

/** `read-before-init` and `self-escapes`. */
export function checkSelf(module: Module, plans: readonly Plan[]): Problem[] {
  const withSelf = plans.filter((plan) => plan.self);
  if (withSelf.length === 0) return [];
  const timing = timingOf(module, plans);
  return withSelf.flatMap((plan) => checkUses(module, plan, timing));
}

function timingOf(module: Module, plans: readonly Plan[]): Timing {
  const immediate = new Set<TS.Node>();
  const runInPlace = new Set<TS.Node>();
  for (const { arrow, entries } of plans) {
    if (arrow) immediate.add(arrow);
    for (const entry of entries) {
      if (entry.kind === "run") immediate.add(unwrap(module, entry.argument));
      for (const { source, dispose } of fieldsIn(entry).flatMap(({ value }) => ownedIn(value))) {
        if (!dispose) runInPlace.add(unwrap(module, source));
      }
    }
  }
  const later = plans.filter(({ call }) => !runInPlace.has(call)).map(({ literal }) => literal);
  return { immediate, later: new Set(later) };
}

function checkUses(module: Module, plan: Plan, timing: Timing): Problem[] {
  const positionOfEntry = new Map<TS.Node, number>();
  const positionOfField = new Map<string | undefined, number>();
  plan.entries.forEach((entry, position) => {
    positionOfEntry.set(entry.node, position);
    for (const { name } of fieldsIn(entry)) {
      if (!positionOfField.has(name)) positionOfField.set(name, position);
    }
  });
  const startsZeroed = plan.entries[0]?.kind === "zeroed";

  return module.usesOf(plan.self!).flatMap((use) => {
    const { entry, deferred } = locate(module, plan, use, timing);
    const position = positionOfEntry.get(entry);
    if (position === undefined) return [];
    const reads = isLoweredAccess(module, use, plan.arrow!) ? [] : readsThrough(module, use);
    if (MACROS[plan.macro].movable) {
      if (deferred) return problem("self-escapes", "captured", use);
      const callsMethod = reads?.some(
        ({ node, name }) => callOf(module, node) && !positionOfField.has(name),
      );
      if (!reads || callsMethod) return problem("self-escapes", "used", use);
    }
    if (deferred || startsZeroed || !reads) return [];
    return reads
      .filter(({ name }) => (positionOfField.get(name) ?? -1) >= position)
      .map(({ node, name }) => problem("read-before-init", "field", node, quoted(name!)));
  });
}

/** The entry that holds `use`, and whether `use` may run after that entry. */
function locate(
  module: Module,
  plan: Plan,
  use: TS.Node,
  { immediate, later }: Timing,
): { entry: TS.Node; deferred: boolean } {
  let deferred = false;
  let entry = use;
  for (let parent; (parent = module.parentOf(entry)) && parent !== plan.literal; entry = parent) {
    deferred ||=
      later.has(parent) || (defersEvaluation(module, parent, entry) && !immediate.has(parent));
  }
  return { entry, deferred };
}

/** The properties that `use` reads. Missing if it does something else with the object. */
function readsThrough(module: Module, use: TS.Identifier): Read[] | undefined {
  const { ts } = module;
  const access = accessOn(module, use);
  if (access) {
    const target = outermost(module, access.node);
    const parent = module.parentOf(target);
    const isWrite =
      ts.isBinaryExpression(parent) &&
      parent.left === target &&
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    return isWrite ? [] : [access];
  }
  const pattern = variableOf(module, use)?.name;
  if (!pattern || !ts.isObjectBindingPattern(pattern)) return undefined;
  return pattern.elements.map((node) => ({
    node,
    name: node.dotDotDotToken ? undefined : keyOf(module, node.propertyName ?? node.name),
  }));
}
