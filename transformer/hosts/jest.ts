import { mayUsePinInit } from "../find/modules.js";
import { settingsOf, type Options } from "../settings/options.js";
import { TYPESCRIPT_FILE } from "../source/file-names.js";
import { cached } from "./cache/cached.js";
import { hash } from "./cache/fingerprint.js";
import { compile, lower, type Step } from "./compile/compile.js";
import { hoistMocks, mayMock } from "./compile/hoist-mocks.js";
import { mayNeedLowering } from "./compile/javascript.js";
import type { Job } from "./compile/job.js";
import { meaningfulOptionsFor } from "./compile/options.js";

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

// Jest's plugin reads JavaScript, and has to see the imports before they become `require` calls.
const HOISTING: Step[] = [
  (code, job) => lower(code, { ...job, keepsImports: true }),
  hoistMocks,
  (code, job) => lower(code, { ...job, fileName: `${job.fileName}.js` }),
];

function createTransformer(options?: Options): Transformer {
  const process: Transformer["process"] = (source, fileName, { config, supportsStaticESM }) => {
    const settings = settingsOf(options, config.rootDir);
    const format = supportsStaticESM ? "module" : "commonjs";
    const job: Job = { fileName, format, settings, host: "jest" };
    const hoists = !supportsStaticESM && mayMock(source);
    const mayChange =
      hoists ||
      TYPESCRIPT_FILE.test(fileName) ||
      mayUsePinInit(source, settings) ||
      mayNeedLowering(source, job);
    const work = mayChange && { fileName, source, options: [job, meaningfulOptionsFor(fileName)] };
    const output = work && cached(work, () => compile(source, job, hoists ? HOISTING : undefined));
    return output || ({ code: source } as ReturnType<Transformer["process"]>);
  };
  return {
    process,
    // Only the output itself tells of every file that has a say in it, and we have it in our cache.
    getCacheKey(source, fileName, request) {
      const { configString, instrument } = request;
      const output = process(source, fileName, request);
      return hash(JSON.stringify([fileName, output, configString, instrument]));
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
