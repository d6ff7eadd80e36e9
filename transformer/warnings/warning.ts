import type TS from "typescript";
import type { Entry } from "../diagnostics/catalogue.js";
import { WARNINGS, type WarningName } from "./catalogue.js";

export interface Warning {
  readonly name: WarningName;
  readonly code: number;
  /** `[name]`, then the problem, the rule and the fix. */
  readonly message: string;
  readonly at: TS.Node;
}

export function warning<Name extends WarningName>(
  name: Name,
  which: keyof (typeof WARNINGS)[Name]["cases"] & string,
  at: TS.Node,
  subject = "",
): Warning {
  const { code, rule, cases }: Entry = WARNINGS[name];
  const { problem, fix } = cases[which]!;
  const message = `[${name}] ${problem} ${rule} ${fix}`.replaceAll("{subject}", () => subject);
  return { name, code, message, at };
}
