import { createRequire } from "node:module";
import path from "node:path";
import type TS from "typescript";
import { analyze } from "../pipeline/analyze.js";
import { optionsAmong, settingsOf, type Options } from "../settings/options.js";
import type { Compiler } from "../syntax/tree.js";
import { WARNINGS } from "../warnings/catalogue.js";
import { findWarnings } from "../warnings/find-warnings.js";

// The least that ESLint needs. Its own types would tie users to one version of it.
interface Plugin {
  meta: { name: string };
  rules: { check: { meta: object; create(context: any): {} } };
  configs: { recommended: { name: string; files: string[]; plugins: {}; rules: {} } };
}

interface Context {
  readonly filename: string;
  readonly cwd: string;
  readonly options: readonly Options[];
  readonly sourceCode: {
    readonly ast: object;
    readonly parserServices?: {
      readonly program?: TS.Program | null;
      readonly esTreeNodeToTSNodeMap: { get(node: object): TS.SourceFile };
    };
    getLocFromIndex(index: number): object;
  };
  report(problem: object): void;
}

/** The compiler that made the program: its kinds and flags differ from version to version. */
function compilerFor({ filename, cwd }: Context): Compiler {
  const require = createRequire(import.meta.url);
  const paths = [path.dirname(path.resolve(cwd, filename)), cwd];
  const find = (name: string, from: string[]): string[] => {
    try {
      return [require.resolve(name, { paths: from })];
    } catch {
      return [];
    }
  };
  const parser = ["typescript-eslint", "@typescript-eslint/parser"].flatMap((name) =>
    find(name, paths),
  );
  return require(find("typescript", [...parser, ...paths])[0] ?? "typescript") as Compiler;
}

function lint(context: Context): void {
  const { sourceCode, options, cwd } = context;
  const services = sourceCode.parserServices;
  if (!services?.program) {
    throw new Error(
      "pin-init: this rule needs types. Use typescript-eslint's parser, with `parserOptions: { projectService: true }`.",
    );
  }
  const file = services.esTreeNodeToTSNodeMap.get(sourceCode.ast);
  const { plugins, configFilePath } = services.program.getCompilerOptions();
  const project = typeof configFilePath === "string" ? path.dirname(configFilePath) : cwd;
  const settings = options[0]?.sources
    ? settingsOf(options[0], cwd)
    : settingsOf(optionsAmong(plugins), project);
  const analysis = analyze(compilerFor(context), file, settings);
  for (const { name, message, at } of findWarnings(analysis, services.program)) {
    const [start, end] = [at.getStart(), at.end].map((index) => sourceCode.getLocFromIndex(index));
    context.report({ messageId: name, data: { message }, loc: { start, end } });
  }
}

const check = {
  meta: {
    type: "problem",
    docs: { description: "Report the warnings of `pin-init check`", requiresTypeChecking: true },
    messages: Object.fromEntries(Object.keys(WARNINGS).map((name) => [name, "{{message}}"])),
    schema: [
      {
        type: "object",
        properties: { sources: { type: "array", items: { type: "string" } } },
        additionalProperties: false,
      },
    ],
  },
  create: (context: Context) => ({ Program: () => lint(context) }),
};

const recommended = {
  name: "pin-init/recommended",
  files: ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts"],
  plugins: {},
  rules: { "pin-init/check": "warn" },
};

/**
 * The warnings of `pin-init check`, as the typescript-eslint rule `pin-init/check`.
 *
 * @example
 * export default [...tseslint.configs.recommendedTypeChecked, pinInit.configs.recommended];
 */
const plugin: Plugin = { meta: { name: "pin-init" }, rules: { check }, configs: { recommended } };
recommended.plugins = { "pin-init": plugin };

export default plugin;
