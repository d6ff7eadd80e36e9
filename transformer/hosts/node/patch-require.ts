import Module from "node:module";
import { addHook } from "pirates";
import { mayUsePinInit } from "../../find/modules.js";
import { loadParser, parseSource } from "../../source/parser.js";
import { sourceError } from "../../source/source-error.js";
import { tsconfigFor } from "../../source/tsconfig.js";
import { needsEsModule } from "../../syntax/format.js";
import { indexTree } from "../../syntax/tree.js";
import { cached } from "../cache/cached.js";
import { compileFile, fileToCompile, type SourceFile } from "./files.js";
import { formatOf } from "./format.js";
import { hasRealRequire } from "./real-require.js";
import { recover, redirect } from "./specifiers.js";

const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];
const CONDITIONS = ["node", "require"];

type Compile = (code: string, fileName: string, format?: string, ...rest: unknown[]) => unknown;

interface Internals {
  _extensions: Record<string, (...args: unknown[]) => unknown>;
  _resolveFilename(specifier: string, parent?: { filename?: string }, ...rest: unknown[]): string;
}

/** Does for `require` what the hooks do for `import`, on a Node whose hooks miss `require`. */
export function patchRequire(): void {
  patchResolve(redirect);
  addHook(compileRequired, {
    exts: EXTENSIONS,
    ignoreNodeModules: false,
    matcher: (fileName) => !!fileToCompile(fileName),
  });
}

/** Packages that load the user's files go by `require.extensions`, which hooks leave as it is. */
export function listExtensions(): void {
  const { _extensions: loaders } = Module as unknown as Internals;
  // Node gives a file with an unknown extension to this loader too.
  for (const extension of [".ts", ".tsx", ".mts", ".cts", ".jsx"]) {
    loaders[extension] ??= (...args) => loaders[".js"]!(...args);
  }
}

/** Also for a Node that has hooks for `require`, since `require.resolve` passes them by in Node 22. */
export function patchResolve(first?: typeof redirect): void {
  const internals = Module as unknown as Internals;
  const { _resolveFilename: original } = internals;
  internals._resolveFilename = function (specifier, parent, ...rest) {
    const next = (request: string): string => original.call(this, request, parent, ...rest);
    const importer = parent?.filename;
    // `require.resolve(name, { paths })` does not start from the importer.
    if (!importer || (rest[1] as { paths?: unknown } | undefined)?.paths) return next(specifier);
    try {
      return next(first?.(specifier, importer, CONDITIONS) ?? specifier);
    } catch (error) {
      const file = recover(error, specifier, importer, CONDITIONS);
      if (file) return next(file);
      throw error;
    }
  };
}

function compileRequired(code: string, fileName: string): string {
  const file = fileToCompile(fileName)!;
  if (formatOf(fileName, file.text) === "module") {
    if (/\.m?js$/.test(fileName) && compileFile(file, "module", code) === undefined) return code;
    // No hook sees the imports of an ES module that is required, so it has to become CommonJS.
    if (onlyRunsAsEsModule(file)) {
      throw sourceError(
        `pin-init/register: ${fileName} is an ES module, and Node ${process.versions.node} runs ` +
          "no hooks for one that is loaded with require(). Use import(), or a later Node.",
      );
    }
  }
  return compileFile(file, "commonjs", code) ?? code;
}

function onlyRunsAsEsModule({ fileName, text }: SourceFile): boolean {
  return cached({ fileName, source: text, options: "needs an ES module" }, () =>
    needsEsModule(indexTree(loadParser(), parseSource(text, fileName))),
  );
}

/** A loader such as tsx reads the files that `require` loads by itself, and so passes the hooks by. */
export function catchOtherLoaders(): void {
  const { prototype } = Module as unknown as { prototype: { _compile: Compile } };
  const { _compile: original } = prototype;
  prototype._compile = function (code, fileName, format, ...rest) {
    // By its extension, Node would load a parser to strip the types of our output once more.
    if (hasRealRequire(code)) return original.call(this, code, fileName, "commonjs", ...rest);
    const file = format === "module" ? undefined : fileToCompile(fileName);
    const isOurs = file && mayUsePinInit(file.text, tsconfigFor(fileName).settings);
    const compiled = isOurs ? compileFile(file, "commonjs", code) : undefined;
    return original.call(this, compiled ?? code, fileName, format, ...rest);
  };
}
