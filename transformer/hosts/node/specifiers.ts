// Imports that mean another file in TypeScript than in Node.
import path from "node:path";
import { DEPENDENCY, TYPESCRIPT_FILE, isPath } from "../../source/file-names.js";
import { resolveImport } from "../../source/resolve.js";
import { tsconfigFor } from "../../source/tsconfig.js";

/**
 * The file to load in place of what Node would choose. Nothing where the import is left to Node and
 * the other hooks: packages, and files that are named as they are.
 */
export function redirect(
  specifier: string,
  importer: string,
  conditions: readonly string[],
): string | undefined {
  if (!TYPESCRIPT_FILE.test(importer) || DEPENDENCY.test(importer)) return undefined;
  const isFile = isPath(specifier) || path.isAbsolute(specifier);
  const isLocal =
    isFile || specifier.startsWith("#") || tsconfigFor(importer).aliasesOf(specifier).length > 0;
  const found = isLocal ? resolveImport(specifier, importer, conditions) : undefined;
  if (!found || (!isFile && DEPENDENCY.test(found) && !isAlias(specifier, importer, found))) {
    return undefined;
  }
  return isFile && found === path.resolve(importer, "..", specifier) ? undefined : found;
}

/** With `baseUrl`, every package has candidates. One that `paths` leads into is an alias. */
function isAlias(specifier: string, importer: string, found: string): boolean {
  return tsconfigFor(importer)
    .aliasesOf(specifier)
    .some((alias) => found.startsWith(path.normalize(alias)));
}

const NOT_FOUND = /^(ERR_)?MODULE_NOT_FOUND$|^ERR_UNSUPPORTED_DIR_IMPORT$/;

/** For an import that Node could not find: `lodash/get`, or `./a.js` for `./a.ts` in JavaScript. */
export function recover(
  error: unknown,
  specifier: string,
  importer: string,
  conditions: readonly string[],
): string | undefined {
  const isMissing = NOT_FOUND.test((error as { code?: string } | undefined)?.code ?? "");
  // A package may count on an optional import to fail.
  return isMissing && !DEPENDENCY.test(importer)
    ? resolveImport(specifier, importer, conditions)
    : undefined;
}
