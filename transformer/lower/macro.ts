import type TS from "typescript";
import type { Module } from "../find/references.js";
import { MACROS, type Entry, type Owned, type Parallel, type Plan } from "../parse/plan.js";
import type { Value } from "../parse/plan.js";
import { code, member, type Code, type Piece } from "./code.js";
import { RUNTIME, type Names } from "./names.js";

export interface Context {
  readonly module: Module;
  readonly names: Names;
}

/** The choices that an optimization can make differently. */
export interface Shape {
  /** The export of `pin-init/internal` that takes the function. */
  readonly helper: string;
  readonly parameters: string;
  /** Statements before the first entry. */
  readonly prologue: readonly string[];
  /** The arguments after the class, given the function. */
  readonly pass: (build: Code) => Code;
  /** The expression for a `from()`. */
  readonly own: (owned: Owned) => Code;
  /** What the class has to declare for this expansion. */
  readonly ownedFields?: number;
  readonly staticField?: string;
}

export function plainShape({ names }: Context, { macro }: Plan): Shape {
  const guard = names("guard");
  const { async, movable } = MACROS[macro];
  return {
    helper: async ? "asyncPinInit" : movable ? "init" : "pinInit",
    parameters: `${names("slot")}, ${guard}`,
    prologue: [],
    pass: (build) => build,
    own: (owned) =>
      async ? code`(await ${fromCall(guard, owned)}).value` : fromCall(guard, owned),
  };
}

function fromCall(guard: string, { source, dispose }: Owned): Code {
  return dispose ? code`${guard}.from(${source}, ${dispose})` : code`${guard}.from(${source})`;
}

export function lowerMacro(context: Context, plan: Plan, shape: Shape): Code {
  const { module, names } = context;
  const runtime = names(RUNTIME);
  const guard = names("guard");
  const { async } = MACROS[plan.macro];
  const body: Piece[] = [];
  const add = (statement: string): void => void body.push({ depth: 1 }, `${statement};`);
  // A constant of the user's name, so that assigning to it cannot redirect the writes.
  const bind = (name: TS.Identifier | undefined, value: string): void => {
    if (name && module.usesOf(name).length > 0) add(`const ${name.text} = ${value}`);
  };

  for (const statement of shape.prologue) add(statement);
  if (plan.temporaries.length > 0) add(`var ${plan.temporaries.join(", ")}`);
  bind(plan.self, names("slot"));
  bind(plan.signal, `${guard}.signal`);
  plan.entries.forEach((entry, index) => {
    // Never before a `defer`: it cleans up after the entry that has just finished.
    if (async && index > 0 && entry.kind !== "defer") add(`${guard}.throwIfAborted()`);
    body.push({ depth: 1, entry: entry.node }, ...lowerEntry(context, entry, shape, async), ";");
  });
  body.push({ depth: 1, closes: plan.literal }, `return ${runtime}.__InitOk;`, { depth: 0 });

  const build = code`${async ? "async " : ""}(${shape.parameters}) => {${body}}`;
  return code`${runtime}.${shape.helper}(${plan.type}, ${shape.pass(build)})`;
}

function lowerEntry(context: Context, entry: Entry, shape: Shape, async: boolean): Code {
  const { names } = context;
  const guard = names("guard");
  switch (entry.kind) {
    case "field": {
      const value = lowerValue(entry.value, shape.own, (expression) => [expression]);
      return code`${member(names("slot"), entry.name)} = ${value}`;
    }
    case "run":
      return code`${async ? "await " : ""}${guard}.run(${entry.argument})`;
    case "defer":
      return code`${guard}.defer(${entry.argument})`;
    case "zeroed":
      return code`${names(RUNTIME)}.zeroFill(${names("slot")}, ${entry.argument})`;
    case "parallel":
      return lowerParallel(context, entry);
  }
}

// Each field gets a guard of its own, so that the order of clean-ups is the written one, whichever
// finishes first.
function lowerParallel({ names }: Context, { fields, literal }: Parallel): Code {
  const guard = names("guard");
  const targets = fields.map(({ name }) => member(names("slot"), name)).join(", ");
  const branches = fields.flatMap(({ node, value }) => {
    const built = lowerValue(
      value,
      (owned) => fromCall(guard, owned),
      (expression) => code`({ value: ${expression} })`,
    );
    // A test that starts with a brace would be read as the arrow's body.
    const result = value.kind === "conditional" ? code`(${built})` : built;
    return code`${{ depth: 2, entry: node }}async (${guard}) => ${result},`;
  });
  return code`[${targets}] = await ${guard}.parallel(${branches}${{ depth: 1, closes: literal }})`;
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
