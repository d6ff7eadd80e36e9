import { existsSync, statSync } from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { optionsAmong, settingsOf, type Settings } from "../settings/options.js";
import { loadCompiler } from "../source/parser.js";
import { Failure, onFile } from "./failure.js";

// Having no files, as a project of references may; and options or values that we do not know.
const HARMLESS = new Set([18002, 18003, 5023, 5025, 6046]);

/** The tsconfig.json that `-p` means, or the closest one. */
export function findTsconfig(given: string | undefined): string {
  if (given === undefined) {
    const found = loadCompiler().findConfigFile(process.cwd(), existsSync);
    if (found) return path.resolve(found);
    throw new Failure("There is no tsconfig.json in this folder or above it. Name one with -p.");
  }
  const isFolder = onFile("read", given, () => statSync(given)).isDirectory();
  return path.resolve(given, isFolder ? "tsconfig.json" : "");
}

/** A project and every project that it references, by the path of their tsconfig.json. */
export function projectsFrom(tsconfig: string): Map<string, TS.ParsedCommandLine> {
  const projects = new Map([[tsconfig, parseProject(tsconfig)]]);
  // The loop also visits what it adds.
  for (const { projectReferences = [] } of projects.values()) {
    for (const reference of projectReferences) {
      const file = path.resolve(loadCompiler().resolveProjectReferencePath(reference));
      if (!projects.has(file)) projects.set(file, parseProject(file));
    }
  }
  return projects;
}

/** From the project's entry for `pin-init/transformer`. */
export function settingsIn(tsconfig: string, project: TS.ParsedCommandLine): Settings {
  try {
    return settingsOf(optionsAmong(project.options.plugins), path.dirname(tsconfig));
  } catch (error) {
    throw new Failure(
      (error as Error).message.replace("pin-init", () => path.relative(".", tsconfig)),
    );
  }
}

function parseProject(tsconfig: string): TS.ParsedCommandLine {
  const ts = loadCompiler();
  const refuse = ({ messageText }: TS.Diagnostic): never => {
    const message = ts.flattenDiagnosticMessageText(messageText, " ");
    throw new Failure(`${path.relative(".", tsconfig)}: ${message}`);
  };
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: refuse };
  const scriptKind = ts.ScriptKind.Deferred;
  const components = ["vue", "svelte"].map((extension) => ({
    extension,
    isMixedContent: true,
    scriptKind,
  }));
  const project = ts.getParsedCommandLineOfConfigFile(
    tsconfig,
    {},
    host,
    undefined,
    undefined,
    components,
  )!;
  // The user's compiler may be newer than ours, and know more options.
  const error = ts.getConfigFileParsingDiagnostics(project).find(({ code }) => !HARMLESS.has(code));
  return error ? refuse(error) : project;
}
