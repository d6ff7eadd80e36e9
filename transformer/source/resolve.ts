// Which file an import means in TypeScript.
import { isBuiltin } from "node:module";
import path from "node:path";
import type * as Oxc from "oxc-resolver";
import { DEPENDENCY, TYPESCRIPT_FILE, isPath } from "./file-names.js";
import { lazy } from "./lazy.js";
import { tsconfigFor } from "./tsconfig.js";

const library = lazy<typeof Oxc>("oxc-resolver");
const resolvers = new Map<string, Oxc.ResolverFactory>();

const DECLARATION_FILE = /\.d\.(?:[cm]?ts|[^./\\]+\.ts)$/;

/**
 * The file that `specifier` names. In TypeScript, `./a.js` and `./a` mean `./a.ts` if it exists.
 * With `conditions`, the file is to be run, so an alias that only gives a package types is passed by.
 */
export function resolveImport(
  specifier: string,
  importer: string,
  conditions?: readonly string[],
): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  const resolver = resolverFor(
    TYPESCRIPT_FILE.test(importer),
    conditions ?? ["node", "import", "require"],
  );
  const mayBeAlias = !isPath(specifier) && !DEPENDENCY.test(importer);
  const requests = [...(mayBeAlias ? tsconfigFor(importer).aliasesOf(specifier) : []), specifier];
  function attempt(): string | undefined {
    for (const request of requests) {
      // `..` names a folder, but the resolver would first try it with each extension.
      const exact = request.replace(/(?:^|[/\\])\.\.?$/, "$&/");
      const found = resolver.sync(path.dirname(importer), exact).path;
      const isTypesOnly = conditions && request !== specifier && DECLARATION_FILE.test(found ?? "");
      if (found && !isTypesOnly) return found;
    }
    return undefined;
  }
  // The resolver remembers a missing file, which may have been written since.
  return attempt() ?? (resolver.clearCache(), attempt());
}

function resolverFor(typesFirst: boolean, conditions: readonly string[]): Oxc.ResolverFactory {
  const key = `${typesFirst} ${conditions.join()}`;
  if (!resolvers.has(key)) {
    const ordered = (typed: string[], plain: string[]): string[] =>
      typesFirst ? [...typed, ...plain] : [...plain, ...typed];
    const resolver = new (library().ResolverFactory)({
      conditionNames: [...conditions],
      extensions: [...ordered([".ts", ".tsx"], [".js", ".jsx"]), ".json"],
      extensionAlias: {
        ".js": ordered([".ts", ".tsx"], [".js", ".jsx"]),
        ".jsx": ordered([".tsx", ".ts"], [".jsx"]),
        ".mjs": ordered([".mts"], [".mjs"]),
        ".cjs": ordered([".cts"], [".cjs"]),
      },
      // Node follows links or not, as its flags say.
      symlinks: false,
    });
    resolvers.set(key, resolver);
  }
  return resolvers.get(key)!;
}
