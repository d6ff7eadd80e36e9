// Node's module hooks. They never wait, so they serve as the synchronous and the asynchronous kind.
import { fileURLToPath } from "node:url";
import { loadFile, needsCompiling, sourceSpecifier } from "./files.js";

type Next = (subject: string, context: object) => unknown;

function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}

export function resolve(specifier: string, context: { parentURL?: string }, next: Next): unknown {
  return next(sourceSpecifier(specifier, pathOf(context.parentURL)), context);
}

export function load(url: string, context: object, next: Next): unknown {
  const fileName = pathOf(url);
  if (!fileName || !needsCompiling(fileName)) return next(url, context);
  const { format, source } = loadFile(fileName);
  return {
    format,
    source: format === "module" ? source : withRealRequire(source),
    shortCircuit: true,
  };
}

/** CommonJS that comes from a hook may get a stand-in, with no `cache` and no ES modules. */
function withRealRequire(source: string): string {
  const swap = 'if (!require.cache) require = require("node:module").createRequire(__filename);';
  // On the line of the directive, which the compiler always writes, so that no position moves.
  return source.replace(/^(["'])use strict\1;/m, `$& ${swap}`);
}
