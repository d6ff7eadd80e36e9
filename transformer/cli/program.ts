// A project's files, with their types.
import type { CompilerOptions, Project } from "ts-morph";
import type TS from "typescript";
import { loadCompiler, loadTsMorph } from "../source/parser.js";
import type { Script } from "../source/script.js";
import { unlessTooDeep } from "../syntax/overflow.js";
import { Failure } from "./failure.js";

const HARMLESS_DEPTH = 200;

export interface TypedProject {
  readonly program: TS.Program;
  /** By each script. One that is nested too deeply for the compiler is missing. */
  readonly files: ReadonlyMap<Script, TS.SourceFile>;
}

export function typedProject(
  scripts: readonly Script[],
  options: TS.CompilerOptions,
): TypedProject {
  // Before TypeScript 6, every package of `@types` was loaded by default.
  const compilerOptions = { types: ["*"], ...options, allowJs: true } as CompilerOptions;
  const tooDeep = new Set<Script>();
  for (;;) {
    const project = projectThatReadsNone(scripts, compilerOptions);
    const files = new Map<Script, TS.SourceFile>();
    for (const script of scripts) {
      const add = (text: string): unknown =>
        project.createSourceFile(script.fileName, text, { overwrite: true }).compilerNode;
      const file = !tooDeep.has(script) && unlessTooDeep(() => add(script.text));
      if (file) files.set(script, file as TS.SourceFile);
      else add("");
    }
    const program = unlessTooDeep(() => bound(project));
    if (program) return { program, files };
    // The binder has been left in the middle of a file, and is reset only at the end of one.
    const { Project } = loadTsMorph();
    const scratch = new Project({ useInMemoryFileSystem: true, compilerOptions: { noLib: true } });
    scratch.createSourceFile("empty.ts");
    bound(scratch);
    tooDeep.add(deepestOf(files));
  }
}

/** It would read and parse a file before it takes our text for it, and knows only UTF-8. */
function projectThatReadsNone(
  scripts: readonly Script[],
  compilerOptions: CompilerOptions,
): Project {
  const project = new (loadTsMorph().Project)({ compilerOptions });
  const given = new Set(scripts.map(({ fileName }) => fileName));
  const disk = project.getFileSystem();
  const read = disk.readFileSync.bind(disk);
  disk.readFileSync = (fileName, encoding) => (given.has(fileName) ? "" : read(fileName, encoding));
  return project;
}

function bound(project: Project): TS.Program {
  const program = project.getProgram().compilerObject as unknown as TS.Program;
  program.getTypeChecker();
  return program;
}

/** The compiler binds all files at once, and does not say which one it failed on. */
function deepestOf(files: TypedProject["files"]): Script {
  const [deepest] = [...files]
    .map(([script, file]) => ({ script, depth: depthOf(file) }))
    .sort((first, second) => second.depth - first.depth);
  if (deepest && deepest.depth > HARMLESS_DEPTH) return deepest.script;
  throw new Failure("[limit-exceeded] A file that the project imports is nested too deeply.");
}

function depthOf(file: TS.SourceFile): number {
  const ts = loadCompiler();
  let depth = 0;
  for (let level: TS.Node[] = [file]; level.length > 0; depth++) {
    const next: TS.Node[] = [];
    for (const node of level) ts.forEachChild(node, (child) => void next.push(child));
    level = next;
  }
  return depth;
}
