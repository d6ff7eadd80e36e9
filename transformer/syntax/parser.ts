// All of TypeScript that an expansion needs. scripts/build-parser.js bundles this file with what it
// reaches, which loads in a quarter of the time that the whole compiler takes.
import type TS from "typescript";
// @ts-expect-error: they are internal.
import { getTokenPosOfNode, idText, objectAllocator, setObjectAllocator } from "typescript";

export {
  JSDocParsingMode,
  ModifierFlags,
  NodeFlags,
  ScriptTarget,
  SyntaxKind,
  canHaveModifiers,
  createScanner,
  createSourceFile,
  forEachChild,
  getCombinedModifierFlags,
  isArrayBindingPattern,
  isArrayLiteralExpression,
  isArrowFunction,
  isAwaitExpression,
  isBigIntLiteral,
  isBinaryExpression,
  isBindingElement,
  isBlock,
  isCallExpression,
  isCaseBlock,
  isClassExpression,
  isClassLike,
  isClassStaticBlockDeclaration,
  isComputedPropertyName,
  isConditionalExpression,
  isConstructorDeclaration,
  isDecorator,
  isElementAccessExpression,
  isExportAssignment,
  isExportDeclaration,
  isExpressionStatement,
  isExpressionWithTypeArguments,
  isExternalModule,
  isExternalModuleReference,
  isForInStatement,
  isForOfStatement,
  isFunctionExpression,
  isFunctionLike,
  isGetAccessor,
  isHeritageClause,
  isIdentifier,
  isImportClause,
  isImportDeclaration,
  isImportEqualsDeclaration,
  isImportSpecifier,
  isInterfaceDeclaration,
  isIterationStatement,
  isMetaProperty,
  isMethodDeclaration,
  isModuleBlock,
  isNamespaceExport,
  isNamespaceImport,
  isNewExpression,
  isNumericLiteral,
  isObjectBindingPattern,
  isObjectLiteralElementLike,
  isObjectLiteralExpression,
  isParameter,
  isParseTreeNode,
  isPostfixUnaryExpression,
  isPrefixUnaryExpression,
  isPrivateIdentifier,
  isPropertyAccessExpression,
  isPropertyAssignment,
  isPropertyDeclaration,
  isQualifiedName,
  isReturnStatement,
  isSetAccessor,
  isShorthandPropertyAssignment,
  isSourceFile,
  isSpreadAssignment,
  isSpreadElement,
  isStatement,
  isStringLiteral,
  isStringLiteralLike,
  isTypeAliasDeclaration,
  isTypeLiteralNode,
  isTypeOfExpression,
  isTypeOnlyImportDeclaration,
  isTypeReferenceNode,
  isVariableDeclaration,
  isVariableDeclarationList,
  isVariableStatement,
  isVoidExpression,
  isYieldExpression,
  LanguageVariant,
  getLineAndCharacterOfPosition,
  flattenDiagnosticMessageText,
} from "typescript";

// Nodes get their methods from the language service, which is left out. The stages use these two.
const Name = objectAllocator.getIdentifierConstructor();
setObjectAllocator({ ...objectAllocator, getPrivateIdentifierConstructor: () => Name });
Object.defineProperty(Name.prototype, "text", {
  get(this: TS.Identifier): string {
    return idText(this);
  },
});
for (const { prototype } of [
  Name,
  objectAllocator.getTokenConstructor(),
  objectAllocator.getNodeConstructor(),
]) {
  prototype.getStart = function (this: TS.Node, file?: TS.SourceFile): number {
    return getTokenPosOfNode(this, file);
  };
}
