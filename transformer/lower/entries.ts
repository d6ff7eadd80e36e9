// Each entry of a literal becomes one statement.
import type TS from "typescript";
import type { Module } from "../find/references.js";
import type { Entry, Field, Owned, Parallel, Value } from "../parse/plan.js";
import { unwrap } from "../syntax/wrappers.js";
import { code, member, text, type Code } from "./code.js";
import { RUNTIME, type Names } from "./names.js";

interface Target {
  readonly module: Module;
  readonly names: Names;
  readonly async: boolean;
  /** What a synchronous `from(source)` calls. */
  readonly own: string;
}

export function lowerEntry(target: Target, entry: Entry): Code {
  const { names, async } = target;
  const guard = names("guard");
  switch (entry.kind) {
    case "field":
      if (!async) return syncField(target, entry);
      return code`${entry.value.kind === "plain" ? "" : "await "}${asyncField(target, entry)}`;
    case "run":
      return code`${async ? `await ${guard}.step()` : guard}.run(${entry.argument})`;
    case "defer":
      // With no look at the signal: it cleans up after the entry that has just finished.
      return code`${guard}.defer(${entry.argument})`;
    case "zeroed":
      return code`${names(RUNTIME)}.zeroFill(${names("slot")}, ${entry.argument})`;
    case "parallel":
      return lowerParallel(target, entry);
  }
}

function syncField(target: Target, { name, value }: Field): Code {
  const { names, own } = target;
  const lowered = lowerValue(
    value,
    (owned) => code`${owned.dispose ? `${names("guard")}.from` : own}(${argumentsOf(owned)})`,
    (expression) => named(target, name, expression),
  );
  return code`${member(names("slot"), name)} = ${lowered}`;
}

// The guard writes the field, because `await` would call a `then` method that the value has.
function asyncField(target: Target, { name, value }: Field): Code {
  const guard = target.names("guard");
  const field = `${guard}.field(${text(name)})`;
  const receiver = value.kind === "conditional" ? guard : field;
  const lowered = lowerValue(
    value,
    (owned) => code`${receiver}.from(${argumentsOf(owned)})`,
    (expression) => code`${receiver}.set(${named(target, name, expression)})`,
  );
  return value.kind === "conditional" ? code`(${field}, ${lowered})` : lowered;
}

// Each field gets a guard of its own, so that the order of clean-ups is the written one, whichever
// finishes first.
function lowerParallel(target: Target, { fields, literal }: Parallel): Code {
  const guard = target.names("guard");
  const branches = fields.flatMap(
    (field) =>
      code`${{ depth: 2, entry: field.node }}async (${guard}) => ${asyncField(target, field)},`,
  );
  return code`await ${guard}.parallel(${branches}${{ depth: 1, closes: literal }})`;
}

function argumentsOf({ source, dispose, force }: Owned): Code {
  if (dispose && force) return code`${source}, ${dispose}, ${force}`;
  return dispose ? code`${source}, ${dispose}` : [source];
}

/** A function or class with no name gets the field's, as it does in an object literal. */
function named({ module }: Target, name: string, expression: TS.Expression): Code {
  const { ts } = module;
  const value = unwrap(module, expression);
  const isAnonymous =
    ts.isArrowFunction(value) ||
    ((ts.isFunctionExpression(value) || ts.isClassExpression(value)) && !value.name);
  // The key is computed because Bun 1.2 folds the plain form, and so loses the name.
  return isAnonymous ? code`{ [${text(name)}]: ${expression} ${member("}", name)}` : [expression];
}

function lowerValue(
  value: Value,
  own: (owned: Owned) => Code,
  plain: (expression: TS.Expression) => Code,
): Code {
  if (value.kind === "from") return own(value);
  if (value.kind === "plain") return plain(value.expression);
  const whenTrue = lowerValue(value.whenTrue, own, plain);
  return code`${value.test} ? ${whenTrue} : ${lowerValue(value.whenFalse, own, plain)}`;
}
