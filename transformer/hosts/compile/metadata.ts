// `emitDecoratorMetadata` writes what types are, so it needs the files that declare them.
import path from "node:path";
import type TS from "typescript";
import { expandText } from "../../pipeline/expand-text.js";
import { DEPENDENCY, TYPESCRIPT_FILE } from "../../source/file-names.js";
import { ask, recording, type Input } from "../../source/inputs.js";
import { loadCompiler, loadLibraryFiles } from "../../source/parser.js";
import type { Job } from "./job.js";

interface Built {
  readonly program: TS.Program;
  readonly key: string;
  readonly inputs: readonly Input[];
}

const parsed = new Map<string, TS.SourceFile>();
// The first file of a run imports most of the others, so its program serves them too.
let last: Built | undefined;

export function emitWithTypes(
  code: string,
  job: Job,
  options: TS.CompilerOptions,
  transformers: TS.CustomTransformers,
): TS.TranspileOutput {
  const key = JSON.stringify([options, job.settings, job.format]);
  const holds = ({ question, answer }: Input): boolean => ask(...question) === answer;
  const fits = last?.key === key && last.program.getSourceFile(job.fileName)?.text === code;
  if (!fits || !last!.inputs.every(holds)) {
    const { value: program, inputs } = recording(() => programFor(code, job, options));
    last = { program, key, inputs };
  }
  const { program } = last!;
  const output: TS.TranspileOutput = { outputText: "" };
  const write: TS.WriteFileCallback = (name, text) =>
    void (output[name.endsWith(".map") ? "sourceMapText" : "outputText"] = text);
  program.emit(program.getSourceFile(job.fileName), write, undefined, false, transformers);
  return output;
}

function programFor(code: string, job: Job, given: TS.CompilerOptions): TS.Program {
  const ts = loadCompiler();
  const libraries = loadLibraryFiles();
  const options: TS.CompilerOptions = {
    ...given,
    lib: ["lib.esnext.d.ts"],
    types: [],
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    allowJs: !TYPESCRIPT_FILE.test(job.fileName),
    preserveConstEnums: true,
    noCheck: true,
    suppressOutputPathCheck: true,
  };
  const resolutions = ts.createModuleResolutionCache("/", (name) => name, options);

  function textOf(fileName: string): string | undefined {
    if (path.normalize(fileName) === job.fileName) return code;
    if (fileName.startsWith("/lib/lib.")) return libraries.get(path.basename(fileName));
    if (DEPENDENCY.test(fileName)) return ts.sys.readFile(fileName);
    const source = ask("read", fileName);
    return source && expandText(source, fileName, { ...job.settings, format: job.format }).code;
  }

  const host: TS.CompilerHost = {
    ...ts.createCompilerHost(options),
    getDefaultLibLocation: () => "/lib",
    getSourceFile(fileName, { languageVersion }: TS.CreateSourceFileOptions) {
      const text = textOf(fileName);
      if (text === undefined) return undefined;
      if (parsed.get(fileName)?.text !== text) {
        parsed.set(fileName, ts.createSourceFile(fileName, text, languageVersion));
      }
      return parsed.get(fileName);
    },
    resolveModuleNameLiterals: (literals, importer) =>
      literals.map(({ text }) => {
        // Our own answer knows `paths`, and TypeScript's knows where packages keep their types.
        const own = !DEPENDENCY.test(importer) && ask("resolve", text, importer);
        const request = own && !DEPENDENCY.test(own) ? own : text;
        const found = ts.resolveModuleName(request, importer, options, ts.sys, resolutions);
        const resolvedModule = found.resolvedModule && {
          ...found.resolvedModule,
          resolvedUsingTsExtension: false,
        };
        return { resolvedModule };
      }),
  };
  return ts.createProgram([job.fileName], options, host);
}
