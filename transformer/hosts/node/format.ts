import path from "node:path";
import type TS from "typescript";
import type { Format } from "../../settings/options.js";
import { manifestFor } from "../../source/manifest.js";
import { loadParser, parseSource } from "../../source/parser.js";
import { needsEsModule } from "../../syntax/format.js";
import { resolveScopes } from "../../syntax/scopes.js";
import { indexTree } from "../../syntax/tree.js";
import { cached } from "../cache/cached.js";

const COMMONJS_GLOBALS = ["require", "module", "exports", "__dirname", "__filename"];

// Node, too, reads each package.json once.
const types = new Map<string, string | undefined>();

/** The format by the extension, then by the package's `type`. */
export function declaredFormatOf(fileName: string): Format | undefined {
  if (/\.m[jt]s$/.test(fileName)) return "module";
  if (/\.c[jt]s$/.test(fileName)) return "commonjs";
  const folder = path.dirname(fileName);
  if (!types.has(folder)) types.set(folder, manifestFor(fileName).type);
  const type = types.get(folder);
  return type === "module" || type === "commonjs" ? type : undefined;
}

/** Node's rule: as declared, or else by the syntax. */
export function formatOf(fileName: string, source: string): Format {
  return (
    declaredFormatOf(fileName) ??
    cached({ fileName, source, options: "format" }, () => formatOfUndeclared(fileName, source))
  );
}

/** `import` and `export` make an ES module, unless the file could run only as CommonJS. */
function formatOfUndeclared(fileName: string, source: string): Format {
  const ts = loadParser();
  const tree = indexTree(ts, parseSource(source, fileName));
  const hasCommonJsSyntax = tree.file.statements.some(
    (statement) =>
      (ts.isImportEqualsDeclaration(statement) &&
        ts.isExternalModuleReference(statement.moduleReference)) ||
      (ts.isExportAssignment(statement) && statement.isExportEquals),
  );
  if (hasCommonJsSyntax) return "commonjs";
  if (needsEsModule(tree)) return "module";
  if (!ts.isExternalModule(tree.file)) return "commonjs";

  const scopes = resolveScopes(tree);
  const isRead = (name: TS.Identifier): boolean =>
    scopes.isUse(name) && !scopes.declarationOf(name);
  const reads = COMMONJS_GLOBALS.flatMap((text) =>
    ((tree.names.get(text) ?? []) as TS.Identifier[]).filter(isRead),
  );
  const isWrittenForBoth = reads.some((name) => ts.isTypeOfExpression(tree.parentOf(name)));
  return reads.length > 0 && !isWrittenForBoth ? "commonjs" : "module";
}
