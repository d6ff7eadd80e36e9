import type { TsConfigJson } from "get-tsconfig";
import { tsconfigFor } from "../../source/tsconfig.js";

export type MeaningfulOptions = TsConfigJson.CompilerOptions;

/** Those of the user's compiler options that change what code means, with their defaults. */
export function meaningfulOptionsFor(fileName: string): MeaningfulOptions {
  const options = tsconfigFor(fileName).compilerOptions;
  const { jsx = "preserve", target = "es2022", module = "", strict = true } = options;
  const hasFields = !/^es([356]|201\d|202[01])$/i.test(target);
  return {
    module: /^node/i.test(module) ? "nodenext" : undefined,
    alwaysStrict: options.alwaysStrict ?? strict,
    // Decides whether the metadata of `string | null` is String or Object.
    strictNullChecks: options.strictNullChecks ?? strict,
    jsx: /^(preserve|react-native)$/i.test(jsx) ? "react-jsx" : jsx,
    jsxFactory: options.jsxFactory,
    jsxFragmentFactory: options.jsxFragmentFactory,
    jsxImportSource: options.jsxImportSource,
    experimentalDecorators: options.experimentalDecorators,
    emitDecoratorMetadata: options.emitDecoratorMetadata,
    useDefineForClassFields: options.useDefineForClassFields ?? hasFields,
    verbatimModuleSyntax: options.verbatimModuleSyntax,
  } as MeaningfulOptions;
}
