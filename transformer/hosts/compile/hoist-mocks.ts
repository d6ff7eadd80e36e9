// Moves `jest.mock()` calls up with Jest's own Babel plugin, so exactly as babel-jest does.
import { createRequire } from "node:module";
import path from "node:path";
import { sourceError } from "../../source/source-error.js";
import type { Job, Output } from "./job.js";

interface Babel {
  transformSync(code: string, options: object): Output;
}

/** The little that we use of a Babel path. */
interface Path {
  readonly node: { name: string; init?: object; arguments: object[] };
  readonly parentPath: Path;
  readonly scope: {
    getBinding(name: string): { constant: boolean; kind: string; path: Path } | undefined;
    isPure(node: object, constantsOnly: boolean): boolean;
  };
  get(key: string): Path;
  getStatementParent(): Path;
  isDescendant(other: Path): boolean;
  isFunction(): boolean;
  isIdentifier(properties: object): boolean;
  isProgram(): boolean;
  traverse(visitor: object): void;
}

// Types and comments may stand before the parenthesis, so this rules out only `fn.mock.calls`.
const MOCK_CALL = /(?:\.|\*\/)\s*(?:mock|unmock|deepUnmock|(?:en|dis)ableAutomock)\b(?!\.\w)/;

/** A test on the text alone. */
export const mayMock = (code: string): boolean => code.includes("jest") && MOCK_CALL.test(code);

// How the plugin is reached from Jest, for package managers that hoist nothing.
const CHAIN = ["jest", "jest-cli", "jest-config", "babel-jest"];

export function hoistMocks(code: string, { fileName, settings }: Job): Output {
  const { babel, plugin } = jestsBabel(settings.root);
  return babel.transformSync(code, {
    filename: fileName,
    plugins: [lenience, plugin],
    sourceType: "unambiguous",
    parserOpts: { allowReturnOutsideFunction: true },
    sourceMaps: true,
    inputSourceMap: false,
    compact: false,
    babelrc: false,
    configFile: false,
  });
}

function jestsBabel(root: string): { babel: Babel; plugin: unknown } {
  for (const start of [process.argv[1], path.join(root, "package.json")]) {
    try {
      const fromBabelJest = CHAIN.reduce(stepInto, createRequire(start!));
      const plugin = stepInto(fromBabelJest, "babel-preset-jest")("babel-plugin-jest-hoist");
      return { babel: fromBabelJest("@babel/core"), plugin };
    } catch {
      // Jest may have been started by a program that is installed elsewhere.
    }
  }
  throw sourceError(
    "pin-init/jest: babel-jest hoists jest.mock() calls, and is missing. Install it.",
  );
}

function stepInto(from: NodeJS.Require, name: string): NodeJS.Require {
  try {
    return createRequire(from.resolve(name));
  } catch {
    return from;
  }
}

/**
 * The plugin refuses a factory that is not written in place or reads an outer name, and expansions
 * read `__pin`. This accepts them, as ts-jest does, by disguising them while the plugin looks.
 */
function lenience(): object {
  const undo: (() => void)[] = [];

  function disguiseName(name: Path, call: Path): void {
    const { node } = name;
    const { name: text } = node;
    const binding = name.scope.getBinding(text);
    if (text === "jest" || (binding && isJestImport(binding.path))) return;
    if (binding?.path.isDescendant(call)) return;
    // The plugin moves such a constant up too.
    const init = binding?.constant && binding.path.node.init;
    if (init && binding.path.scope.isPure(init, true)) return;
    node.name = `mock${text}`;
    undo.push(() => (node.name = text));
  }

  /** Only at the top level, and only if the arguments have their values before any line has run. */
  function disguiseArguments(call: Path): void {
    let isReady = call.getStatementParent().parentPath.isProgram();
    call.traverse({
      ReferencedIdentifier(name: Path) {
        const binding = name.scope.getBinding(name.node.name);
        if (binding && binding.kind !== "hoisted" && !isJestImport(binding.path)) isReady = false;
      },
    });
    const { node } = call;
    const { arguments: given } = node;
    if (!isReady) return;
    node.arguments = [{ type: "StringLiteral", value: "" }];
    undo.push(() => (node.arguments = given));
  }

  function CallExpression(call: Path): void {
    if (!call.get("callee").get("property").isIdentifier({ name: "mock" })) return;
    const factory = call.get("arguments.1");
    if (!factory?.isFunction()) return disguiseArguments(call);
    factory.traverse({ ReferencedIdentifier: (name: Path) => disguiseName(name, call) });
  }

  return {
    visitor: { Program: (program: Path) => program.traverse({ CallExpression }) },
    post: () =>
      undo
        .splice(0)
        .reverse()
        .forEach((restore) => restore()),
  };
}

function isJestImport({ parentPath }: Path): boolean {
  return (parentPath.node as { source?: { value: string } }).source?.value === "@jest/globals";
}
