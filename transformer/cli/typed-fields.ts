// What only a type checker knows: the fields of a class that another file declares.
import type TS from "typescript";
import type { Analysis } from "../pipeline/analyze.js";
import { compareFields } from "../check/fields.js";
import type { Problem } from "../diagnostics/problem.js";
import type { DeclaredFields } from "../find/classes.js";
import { loadCompiler } from "../source/parser.js";

export function typedFieldProblems({ plans }: Analysis, checker: TS.TypeChecker): Problem[] {
  return plans.flatMap((plan) => {
    const fields = fieldsOf(plan.type, checker);
    return fields ? compareFields(plan, fields) : [];
  });
}

/** Reads the `Fields` that `HasFields` records. Wherever it cannot be sure, it says nothing. */
function fieldsOf(expression: TS.Expression, checker: TS.TypeChecker): DeclaredFields | undefined {
  const { SymbolFlags, TypeFlags } = loadCompiler();
  const instance = checker
    .getTypeAtLocation(expression)
    .getConstructSignatures()[0]
    ?.getReturnType();
  const record = instance?.getProperty("~fields");
  const fields = record && checker.getNonNullableType(checker.getTypeOfSymbol(record));
  if (!fields) return undefined;

  // A union, a type parameter or an index signature leaves the names open.
  const parts = fields.isIntersection() ? fields.types : [fields];
  const isClosed = parts.every(
    (part) => part.flags & TypeFlags.Object && part.getProperties().length > 0,
  );
  if (!isClosed || checker.getIndexInfosOfType(fields).length > 0) return undefined;
  const members = fields.getProperties().filter((member) => !isKeyedBySymbol(member));
  const namesOf = (list: TS.Symbol[]): Set<string> => new Set(list.map(({ name }) => name));
  return {
    all: namesOf(members),
    required: namesOf(members.filter(({ flags }) => !(flags & SymbolFlags.Optional))),
  };
}

function isKeyedBySymbol({ escapedName }: TS.Symbol): boolean {
  return (escapedName as string).startsWith("__@");
}
