import type TS from "typescript";
import { INTERNAL_MODULE } from "../find/modules.js";
import type { Module } from "../find/references.js";
import { closest, type Compiler } from "../syntax/tree.js";

/** A namespace import is the one form that every compiler turns into working CommonJS. */
export function headerFor(module: Module, runtime: string): string {
  return usesImports(module)
    ? `import * as ${runtime} from "${INTERNAL_MODULE}";`
    : `const ${runtime} = require("${INTERNAL_MODULE}");`;
}

function usesImports(module: Module): boolean {
  const { ts, file } = module;
  if (/\.m[jt]s$/i.test(file.fileName) || file.statements.some(ts.isImportDeclaration)) return true;
  if (/\.c[jt]s$/i.test(file.fileName)) return false;
  const isExport = (statement: TS.Statement): boolean =>
    ts.isExportDeclaration(statement) ||
    (ts.isExportAssignment(statement) && !statement.isExportEquals) ||
    (ts.canHaveModifiers(statement) &&
      !!statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword));
  const isTopLevel = (node: TS.Node): boolean => !closest(module, node, ts.isFunctionLike);
  return file.statements.some(isExport) || module.suspensions.some(isTopLevel);
}

/** The index of the first statement after directives such as `"use client"`. */
export function headerPosition(ts: Compiler, { statements }: TS.SourceFile): number {
  return statements.findIndex(
    (statement) =>
      !ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression),
  );
}
