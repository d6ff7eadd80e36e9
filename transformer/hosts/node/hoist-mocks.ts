import type TS from "typescript";
import { loadCompiler } from "../../source/parser.js";

const HOISTED = new Set(["mock", "unmock", "deepUnmock", "enableAutomock", "disableAutomock"]);

/** Moves top-level `jest.mock()` calls above the imports, as tests written for Babel expect. */
export const hoistMocks: TS.TransformerFactory<TS.SourceFile> = (context) => (file) => {
  const ts = loadCompiler();

  function isMockCall(node: TS.Expression): boolean {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
    const { expression: owner, name } = node.expression;
    const isOnJest = ts.isIdentifier(owner) ? owner.text === "jest" : isMockCall(owner);
    return isOnJest && HOISTED.has(name.text);
  }

  function rankOf(statement: TS.Statement): number {
    if (ts.isImportDeclaration(statement)) {
      return (statement.moduleSpecifier as TS.StringLiteral).text === "@jest/globals" ? 1 : 3;
    }
    if (!ts.isExpressionStatement(statement)) return 3;
    if (ts.isStringLiteral(statement.expression)) return 0;
    return isMockCall(statement.expression) ? 2 : 3;
  }

  if (!file.statements.some((statement) => rankOf(statement) === 2)) return file;
  const statements = file.statements.toSorted((first, second) => rankOf(first) - rankOf(second));
  return context.factory.updateSourceFile(file, statements);
};
