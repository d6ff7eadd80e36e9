// A macro call, taken apart. Every node in a plan is the user's own.
import type TS from "typescript";
import type { DeclaredClass } from "../find/classes.js";

export const MACROS = {
  pinInit: { movable: false, async: false },
  tryPinInit: { movable: false, async: false },
  init: { movable: true, async: false },
  tryInit: { movable: true, async: false },
  asyncPinInit: { movable: false, async: true },
} as const;

export type MacroName = keyof typeof MACROS;

export function isMacro(name: string): name is MacroName {
  return Object.hasOwn(MACROS, name);
}

export interface Owned {
  readonly kind: "from";
  readonly source: TS.Expression;
  readonly dispose: TS.Expression | undefined;
  readonly force: TS.Expression | undefined;
}

export type Value =
  | { readonly kind: "plain"; readonly expression: TS.Expression }
  | Owned
  | {
      readonly kind: "conditional";
      readonly test: TS.Expression;
      readonly whenTrue: Value;
      readonly whenFalse: Value;
    };

export interface Field {
  readonly kind: "field";
  readonly node: TS.ObjectLiteralElementLike;
  readonly key: TS.PropertyName;
  readonly name: string;
  readonly value: Value;
}

export interface Step {
  readonly kind: "run" | "defer" | "zeroed";
  readonly node: TS.ObjectLiteralElementLike;
  readonly argument: TS.Expression;
}

export interface Parallel {
  readonly kind: "parallel";
  readonly node: TS.ObjectLiteralElementLike;
  readonly literal: TS.ObjectLiteralExpression;
  readonly fields: readonly Field[];
}

export type Entry = Field | Step | Parallel;

export interface Plan {
  readonly macro: MacroName;
  readonly call: TS.CallExpression;
  readonly type: TS.Expression;
  /** What this file says about `type`. */
  readonly declared: DeclaredClass | undefined;
  readonly arrow: TS.ArrowFunction | undefined;
  readonly self: TS.Identifier | undefined;
  readonly signal: TS.Identifier | undefined;
  /** Variables that a compiler has added to the arrow. */
  readonly temporaries: readonly string[];
  readonly literal: TS.ObjectLiteralExpression;
  readonly entries: readonly Entry[];
  /** False if an entry was refused, so that what the literal writes is not known. */
  readonly whole: boolean;
}

export function fieldsIn(entry: Entry): readonly Field[] {
  if (entry.kind === "parallel") return entry.fields;
  return entry.kind === "field" ? [entry] : [];
}

export function ownedIn(value: Value): Owned[] {
  if (value.kind === "conditional") return [value.whenTrue, value.whenFalse].flatMap(ownedIn);
  return value.kind === "from" ? [value] : [];
}
