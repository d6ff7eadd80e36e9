// tsx compiles a file before we get it, and chains a function of its own to each `import()`.
const INTEROP = /\.then\(\w+=>\{const \w+="default";return [^{}]{0,80}"__esModule"[^{}]{0,40}\}\)/g;

// It does the same, under the name of a compiler's helper, through which an import is followed.
const TRACEABLE = ".then(m=>({__toESM:m=>m.default?.__esModule?m.default:m}).__toESM(m))";

/** Keeps every column, so that tsx's source map still fits. */
export function withTraceableImports(code: string): string {
  return code.replace(INTEROP, ({ length }) => TRACEABLE.padEnd(length));
}
