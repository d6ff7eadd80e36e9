import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { emptyProject, execute } from "../../support/project.js";

// No telemetry, update checks or downloads.
const OFFLINE = {
  DO_NOT_TRACK: "1",
  NO_UPDATE_NOTIFIER: "1",
  DENO_NO_UPDATE_CHECK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NEXT_IGNORE_INCORRECT_LOCKFILE: "1",
};

let patchCache;

/** A user's environment: without what npm and Vitest set for this run, and without colour. */
export function environment(more = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(?!config_(registry|cafile))|VITEST|NODE_ENV$|NODE_PATH$|TEST$|PIN_INIT_CACHE$|FORCE_COLOR$)/.test(
        name,
      ),
  );
  // ts-patch gives up when it finds its cache locked by another test file.
  patchCache ??= emptyProject();
  // Packages are linked, so ts-patch would find the compiler beside its real folder.
  const tsPatch = { TSP_CACHE_DIR: patchCache, TSP_COMPILER_TS_PATH: "node_modules/typescript" };
  return { ...Object.fromEntries(inherited), NO_COLOR: "1", ...OFFLINE, ...tsPatch, ...more };
}

export const runIn = (cwd, command, args, env) =>
  execute(command, args, { cwd, env: environment(env), stdio: ["ignore", "pipe", "pipe"] });

export const nodeIn = (cwd, ...args) => runIn(cwd, process.execPath, args);

/** Runs the `pin-init` command of a `packedProject`. */
export const cliIn = (cwd, ...args) => nodeIn(cwd, cliOf(cwd), ...args);

export const cliOf = (project) =>
  path.join(project, "node_modules/pin-init/dist/transformer/cli/main.js");

/** The result of a process that has to succeed. */
export async function succeeded(running) {
  const result = await running;
  expect(result.status, result.output).toBe(0);
  return result;
}

/** Starts Node for the rest of the test. `until` gives the output up to the next match. */
export function startNode(cwd, ...args) {
  const child = spawn(process.execPath, args, { cwd, env: environment() });
  const closed = once(child, "close");
  onTestFinished(() => (child.kill(), closed));
  let unread = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => (unread += text));
  }
  return {
    async until(pattern) {
      await expect.poll(() => unread, { timeout: 150_000 }).toMatch(pattern);
      const match = pattern.exec(unread);
      const seen = unread.slice(0, match.index + match[0].length);
      unread = unread.slice(seen.length);
      return seen;
    },
  };
}
