import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { withoutByteOrderMark } from "../../diagnostics/format.js";
import { loadCompiler, parseSource } from "../../source/parser.js";
import type { Format } from "./compile.js";

/** Node's rule: the extension, then the package's `type`, then the syntax. */
export function formatOf(fileName: string, source: string): Format {
  if (/\.m[jt]s$/.test(fileName)) return "module";
  if (/\.c[jt]s$/.test(fileName)) return "commonjs";
  const ts = loadCompiler();
  const manifest = ts.findConfigFile(path.dirname(fileName), existsSync, "package.json");
  const type = manifest && JSON.parse(withoutByteOrderMark(readFileSync(manifest, "utf8"))).type;
  if (type === "module" || type === "commonjs") return type;

  const file = parseSource(source, fileName);
  const isCommonJs = file.statements.some(
    (statement) =>
      (ts.isImportEqualsDeclaration(statement) &&
        ts.isExternalModuleReference(statement.moduleReference)) ||
      (ts.isExportAssignment(statement) && statement.isExportEquals),
  );
  return ts.isExternalModule(file) && !isCommonJs ? "module" : "commonjs";
}
