// Before 1.5, a run-time plugin has to answer for every file that its filter matches, and Bun runs
// the answer as an ES module. So the filter has to leave out each CommonJS file, by its name.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type * as Glob from "tinyglobby";
import type { Settings } from "../settings/options.js";
import { lazy } from "../source/lazy.js";
import { sourceError } from "../source/source-error.js";
import { transform } from "./transform.js";

const ES_SYNTAX =
  /(?:^|;)[ \t]{0,80}(?:export(?:[{*]| +[^=\s])|import *(?:["'{*]| [\w$]+ *(?:,|from\b)))/m;
const COMMONJS_EXPORT = /\bmodule\.exports\b|\bexports[.[]|\bexport *=/;

const glob = lazy<typeof Glob>("tinyglobby");

/** Only `Bun.build` has a `config`. */
export function mustAnswer(build: { config?: unknown }): boolean {
  return !build.config && /^(0|1\.[0-4])\./.test(process.versions.bun ?? "");
}

export function answerableFiles(settings: Settings): RegExp {
  function isLeftToBun(fileName: string): boolean {
    try {
      const source = readFileSync(fileName, "utf8");
      return !ES_SYNTAX.test(source) && !transform(source, fileName, settings);
    } catch {
      // It is reported if the file is ever loaded.
      return false;
    }
  }
  const cwd = workspaceOf(settings.root) ?? settings.root;
  const search = { cwd, absolute: true, ignore: "**/node_modules" };
  const names = glob().globSync("**/*.{js,cjs,jsx,ts,cts,tsx}", search).filter(isLeftToBun);
  const escaped = names.map((name) => path.normalize(name).replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return new RegExp(
    `^(?!.*[/\\\\]node_modules[/\\\\]|(?:${escaped.join("|")})$).*\\.[cm]?[jt]sx?$`,
  );
}

/** The highest folder with a package.json, so that linked packages are searched too. */
function workspaceOf(folder: string): string | undefined {
  const parent = path.dirname(folder);
  const above = parent === folder ? undefined : workspaceOf(parent);
  return above ?? (existsSync(path.join(folder, "package.json")) ? folder : undefined);
}

export function answerFor(fileName: string, contents: string): { contents: string } {
  if (ES_SYNTAX.test(contents)) return { contents };
  // Bun wraps what looks like CommonJS in a function, and would never call it.
  if (!COMMONJS_EXPORT.test(contents)) return { contents: `${contents}\nexport {};` };
  throw sourceError(
    `pin-init/bun: ${fileName} is CommonJS, and Bun ${process.versions.bun} loses the exports of ` +
      "CommonJS that a plugin loads. Write it as an ES module, or use Bun 1.5 or later.",
  );
}
