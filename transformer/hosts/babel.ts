import { TraceMap, originalPositionFor } from "@jridgewell/trace-mapping";
import { settingsOf, type Format, type Options } from "../settings/options.js";
import { withoutByteOrderMark } from "../source/decode.js";
import { mayMock } from "./compile/hoist-mocks.js";
import { transform, type Transformed } from "./transform.js";

interface Position {
  readonly line: number;
  readonly column: number;
}

interface Located {
  loc?: { start: Position; end: Position } | null;
}

interface Ast {
  program: object;
  comments?: Located[];
}

interface File {
  readonly code: string;
  readonly ast: Ast;
  readonly scope: {
    readonly bindings: object;
    crawl(): void;
    rename(from: string, to: string): void;
  };
  readonly opts: {
    readonly filename?: string;
    readonly root?: string;
    readonly caller?: { readonly supportsStaticESM?: boolean };
    readonly parserOpts: { readonly sourceType?: string };
  };
}

interface Babel {
  parseSync(code: string, options: object): Ast;
  readonly types: { traverseFast(node: object, visit: (node: Located) => void): void };
}

/**
 * The plugin for Babel, and so for babel-jest and Metro. It leaves types in place.
 *
 * @example
 * plugins: ["pin-init/babel"]
 */
export default function plugin(babel: unknown, options?: Options): { name: string } {
  const { parseSync, types } = babel as Babel;
  const checked = settingsOf(options);

  // Not `parserOverride`: only one plugin may have it, and Metro brings a tree that it has parsed.
  // `pre` runs before the visitors of every plugin.
  function pre({ code, ast, scope, opts }: File): void {
    const { filename = "unknown.tsx", root = checked.root, parserOpts } = opts;
    const settings = { ...checked, root, format: formatOf(opts) };
    const expanded = transform(withoutByteOrderMark(code), filename, settings);
    if (!expanded) return;
    const alone = { filename, parserOpts, babelrc: false, configFile: false };
    const { program, comments = [] } = parseSync(expanded.code, alone);
    const moveBack = moverFor(expanded);
    types.traverseFast(program, moveBack);
    comments.forEach(moveBack);
    const written = new Set(Object.keys(scope.bindings));
    Object.assign(ast.program, program);
    ast.comments = comments;
    scope.crawl();
    if (!mayMock(code)) return;
    // babel-jest lets a `jest.mock()` factory read an outer name only if that starts with "mock".
    for (const name of Object.keys(scope.bindings)) {
      if (!written.has(name)) scope.rename(name, `mock${name}`);
    }
  }

  const hooks = { name: "pin-init", pre, visitor: {} };
  return hooks;
}

function formatOf({ caller, parserOpts }: File["opts"]): Format | undefined {
  if (parserOpts.sourceType === "script") return "commonjs";
  if (caller?.supportsStaticESM === undefined) return undefined;
  return caller.supportsStaticESM ? "module" : "commonjs";
}

/** Gives nodes their place in the user's text, from which Babel makes maps, frames and coverage. */
function moverFor({ map }: Transformed): (node: Located) => void {
  const trace = new TraceMap(map);
  // Metro needs a place for every node, so the generated import gets the start of the file.
  function original(position: Position): Position {
    const { line, column } = originalPositionFor(trace, position);
    return line === null ? { line: 1, column: 0 } : { line, column };
  }
  return (node) => {
    if (!node.loc) return;
    const { start, end } = node.loc;
    // An end is exclusive, so it is the last character that has a place.
    const last = original({ line: end.line, column: Math.max(end.column - 1, 0) });
    node.loc = { ...node.loc, start: original(start), end: { ...last, column: last.column + 1 } };
  };
}
