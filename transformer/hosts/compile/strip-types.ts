// Most ES modules need only their types removed, and Oxc does that many times faster.
import type * as Oxc from "oxc-transform";
import { lazy } from "../../source/lazy.js";
import { HAS_USING } from "./javascript.js";
import type { Job, Output } from "./job.js";
import { meaningfulOptionsFor } from "./options.js";

const oxc = lazy<typeof Oxc>("oxc-transform");

// TypeScript that turns into code, where only TypeScript's own output is sure to be the same.
const NOT_ERASABLE =
  /\b(?:enum|namespace|module)\s+[\p{ID_Start}_$][\p{ID_Continue}$.]*\s*\{|\baccessor\s|\bimport\s+[^\s=]+\s*=|\bexport\s*=|\b(?:im|ex)port\s*\{\s*\}\s*from/u;

/** Nothing if the file needs more than that, or has an error: TypeScript then takes it. */
export function stripTypes(code: string, { fileName, format, host }: Job): Output | undefined {
  if (host !== "node" || format !== "module" || !/\.m?ts$/.test(fileName)) return undefined;
  const options = meaningfulOptionsFor(fileName);
  if (!options.useDefineForClassFields || NOT_ERASABLE.test(code)) return undefined;
  const output = oxc().transformSync(fileName, code, {
    sourceType: "module",
    sourcemap: true,
    typescript: { onlyRemoveTypeImports: options.verbatimModuleSyntax ?? false },
    // Lowering `using` or a decorator takes helpers, which tells us that the file has one.
    target: HAS_USING ? "esnext" : "es2025",
    decorator: { legacy: true },
  });
  const isPlain = output.errors.length === 0 && Object.keys(output.helpersUsed).length === 0;
  return isPlain ? { code: output.code, map: output.map! } : undefined;
}
