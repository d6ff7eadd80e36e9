// Compiles sources through either output of the transformer, with no type check.
import { createRequire } from "node:module";
import { expand } from "pin-init/expand";
import transformer from "pin-init/transformer";

const require = createRequire(import.meta.url);
const ts = require("typescript");

const optionsFor = (format) => ({
  target: ts.ScriptTarget.ES2022,
  module: format === "esm" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
});

/** A program of one file, extended as ts-patch would extend it. */
export function programOf(source, fileName, { format = "esm", ...options } = {}) {
  const host = {
    ...ts.createCompilerHost({}),
    getSourceFile: (name, version) => ts.createSourceFile(name, source, version),
  };
  const settings = { ...optionsFor(format), noLib: true, noResolve: true, types: [] };
  const program = ts.createProgram([fileName], { ...settings, allowJs: true, outDir: "out" }, host);
  return transformer(program, host, options, { ts });
}

export const outputs = {
  text(source, fileName, { format = "esm", ...options } = {}) {
    const { code, diagnostics } = expand(source, fileName, options);
    if (diagnostics.length > 0) throw new Error(`${fileName}: ${JSON.stringify(diagnostics)}`);
    return ts.transpileModule(code, { fileName, compilerOptions: optionsFor(format) }).outputText;
  },

  nodes(source, fileName, options) {
    let emitted;
    programOf(source, fileName, options).emit(undefined, (_, text) => (emitted = text));
    return emitted;
  },
};

/** Runs CommonJS output in this process, and returns its exports. */
export function evaluate(code, modules = {}) {
  const module = { exports: {} };
  const load = (name) => modules[name] ?? require(name);
  new Function("module", "exports", "require", code)(module, module.exports, load);
  return module.exports;
}
