import Module from "node:module";
import { addHook } from "pirates";
import { sourceError } from "../transform.js";
import { loadFile, needsCompiling, sourceSpecifier } from "./files.js";

const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

interface Internals {
  _resolveFilename(specifier: string, parent?: { filename?: string }, ...rest: unknown[]): string;
}

/** Does for `require` what the hooks do for `import`, on a Node whose hooks miss `require`. */
export function patchRequire(): void {
  const internals = Module as unknown as Internals;
  const { _resolveFilename: original } = internals;
  internals._resolveFilename = function (specifier, parent, ...rest) {
    return original.call(this, sourceSpecifier(specifier, parent?.filename), parent, ...rest);
  };
  addHook(compileRequired, { exts: EXTENSIONS, matcher: needsCompiling });
}

function compileRequired(_: string, fileName: string): string {
  const { format, source } = loadFile(fileName);
  if (format === "commonjs") return source;
  throw sourceError(
    `pin-init/register: ${fileName} is an ES module, and Node ${process.versions.node} runs no ` +
      "hooks for one that is loaded with require(). Use import(), or a later Node.",
  );
}
