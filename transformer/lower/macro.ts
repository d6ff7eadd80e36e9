import type { Module } from "../find/references.js";
import { MACROS, fieldsIn, type Plan } from "../parse/plan.js";
import { code, text, type Code, type Piece } from "./code.js";
import { lowerEntry } from "./entries.js";
import { RUNTIME, type Names } from "./names.js";

export interface Context {
  readonly module: Module;
  readonly names: Names;
}

/** The choices that an optimization can make differently. */
export interface Shape {
  readonly parameters: string;
  /** Statements before the first entry. */
  readonly prologue: readonly string[];
  /** What a synchronous `from(source)` calls. */
  readonly own: string;
  /** The initializer, given the function that writes the fields. */
  readonly wrap: (build: Code) => Code;
}

/** The keys that a literal writes, which `update` and `reinit` go by. */
export function fieldList({ entries }: Plan): string {
  return `[${entries
    .flatMap(fieldsIn)
    .map(({ name }) => text(name))
    .join(", ")}]`;
}

export function plainShape({ names }: Context, plan: Plan): Shape {
  const { async, movable } = MACROS[plan.macro];
  const helper = `${names(RUNTIME)}.${async ? "async" : movable ? "init" : "pin"}Recipe`;
  return {
    parameters: `${names("slot")}, ${names("guard")}`,
    prologue: [],
    own: `${names("guard")}.from`,
    wrap: (build) =>
      code`${helper}(${plan.type}, ${async ? "async" : `${fieldList(plan)},`} ${build})`,
  };
}

export function lowerMacro({ module, names }: Context, plan: Plan, shape: Shape): Code {
  const runtime = names(RUNTIME);
  const { async } = MACROS[plan.macro];
  const body: Piece[] = [];
  const add = (statement: string): void => void body.push({ depth: 1 }, `${statement};`);

  for (const statement of shape.prologue) add(statement);
  if (plan.temporaries.length > 0) add(`var ${plan.temporaries.join(", ")}`);
  for (const [name, value] of [
    [plan.self, names("slot")],
    [plan.signal, `${names("guard")}.signal`],
  ] as const) {
    // A constant of the user's name, so that assigning to it cannot redirect the writes.
    if (name && module.usesOf(name).length > 0) add(`const ${name.text} = ${value}`);
  }
  const target = { module, names, async, own: shape.own };
  for (const entry of plan.entries) {
    body.push({ depth: 1, entry: entry.node }, ...lowerEntry(target, entry), ";");
  }
  body.push({ depth: 1, closes: plan.literal }, `return ${runtime}.__InitOk;`, { depth: 0 });

  return shape.wrap(code`(${shape.parameters}) => {${body}}`);
}
