import { settingsOf, type Options } from "../settings/options.js";
import { cacheKeyOf } from "./node/cache-key.js";
import { compile, type Job } from "./node/compile.js";
import { hoistMocks } from "./node/hoist-mocks.js";
import { tsconfigFor } from "../source/tsconfig.js";

interface Request {
  readonly config: { readonly rootDir: string };
  readonly configString: string;
  readonly instrument: boolean;
  readonly supportsStaticESM: boolean;
}

interface Transformer {
  process(source: string, fileName: string, request: Request): { code: string; map: object };
  getCacheKey(source: string, fileName: string, request: Request): string;
}

function createTransformer(options?: Options): Transformer {
  const jobFor = (fileName: string, { config, supportsStaticESM }: Request): Job => ({
    fileName,
    format: supportsStaticESM ? "module" : "commonjs",
    settings: settingsOf(options, config.rootDir),
    before: supportsStaticESM ? [] : [hoistMocks],
  });
  return {
    process: (source, fileName, request) => compile(source, jobFor(fileName, request)),
    getCacheKey(source, fileName, request) {
      const { configString, instrument } = request;
      const { compilerOptions } = tsconfigFor(fileName);
      const job = jobFor(fileName, request);
      return cacheKeyOf([source, job, compilerOptions, configString, instrument]);
    },
  };
}

/**
 * The transformer for Jest. It expands macros and compiles TypeScript, with no type check.
 *
 * @example
 * transform: { "\\.[cm]?[jt]sx?$": "pin-init/jest" }
 */
const transformer: { createTransformer(options?: Options): Transformer } = { createTransformer };
export default transformer;
