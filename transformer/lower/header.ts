import path from "node:path";
import type TS from "typescript";
import { internalModuleOf } from "../find/modules.js";
import type { Module } from "../find/references.js";
import type { Format } from "../settings/options.js";
import { manifestFor } from "../source/manifest.js";
import { formatBySyntax } from "../syntax/format.js";
import type { Parser } from "../syntax/tree.js";

/** A namespace import is the one form that every compiler turns into working CommonJS. */
export function headerFor(module: Module, runtime: string): string {
  const specifier = internalModuleOf(module.runtimePackage());
  return formatOf(module) === "module"
    ? `import * as ${runtime} from "${specifier}";`
    : `const ${runtime} = require("${specifier}");`;
}

/** Syntax first: a file that has to be compiled anyway gets a statement of the kind that it has. */
function formatOf(module: Module): Format {
  const { fileName } = module.file;
  const { root, format } = module.settings;
  if (/\.(m[jt]s|(vue|svelte)\.\w+)$/i.test(fileName)) return "module";
  const written = formatBySyntax(module, module);
  if (written) return written;
  if (/\.c[jt]s$/i.test(fileName)) return "commonjs";
  if (format) return format;
  return manifestFor(path.resolve(root, fileName)).type === "module" ? "module" : "commonjs";
}

/** The index of the first statement after directives such as `"use client"`. */
export function headerPosition(ts: Parser, { statements }: TS.SourceFile): number {
  return statements.findIndex(
    (statement) =>
      !ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression),
  );
}
