// Which file an import means, and what Node should run for it. Every kind of hook asks here.
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import { mayUsePinInit } from "../../find/modules.js";
import { dataUrlOf } from "../../emit/source-maps.js";
import { DEPENDENCY, SCRIPT_FILE } from "../transform.js";
import { compile, type Format } from "./compile.js";
import { formatOf } from "./format.js";
import { tsconfigFor } from "../../source/tsconfig.js";

const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;
const PLAIN_JAVASCRIPT = /\.[cm]?js$/;

/** In TypeScript, `./a.js` and `./a` mean `./a.ts` if there is such a file. */
export function sourceSpecifier(specifier: string, importer: string | undefined): string {
  if (!importer || !TYPESCRIPT.test(importer) || !/^\.\.?(\/|$)/.test(specifier)) return specifier;
  const stem = specifier.replace(/\.([cm]?)jsx?$/, ".$1");
  const candidates =
    stem === specifier
      ? [".ts", ".tsx", "/index.ts", "/index.tsx"].map((ending) => specifier + ending)
      : [`${stem}ts`, `${stem}tsx`];
  const exists = (candidate: string): boolean => isFile(path.resolve(importer, "..", candidate));
  return candidates.find(exists) ?? specifier;
}

function isFile(fileName: string): boolean {
  try {
    return statSync(fileName).isFile();
  } catch {
    return false;
  }
}

/** False for a file that Node can run as it is. */
export function needsCompiling(fileName: string): boolean {
  if (!SCRIPT_FILE.test(fileName) || DEPENDENCY.test(fileName)) return false;
  if (!PLAIN_JAVASCRIPT.test(fileName)) return true;
  return mayUsePinInit(readFileSync(fileName, "utf8"), tsconfigFor(fileName).settings);
}

export function loadFile(fileName: string): { format: Format; source: string } {
  const source = readFileSync(fileName, "utf8");
  const format = formatOf(fileName, source);
  const { code, map } = compile(source, {
    fileName,
    format,
    settings: tsconfigFor(fileName).settings,
  });
  return { format, source: `${code}\n//# sourceMappingURL=${dataUrlOf(map)}` };
}
