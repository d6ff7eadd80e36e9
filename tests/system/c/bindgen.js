import path from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { expect } from "vitest";
import { execute, read, root, writeFiles } from "../../support/project.js";

const command = path.join(root, "dist/transformer/cli/main.js");

export const bindgen = (args, options) =>
  execute(process.execPath, [command, "bindgen", ...args], options);

export const typeFlags = (names) => names.flatMap((name) => ["--type", name]);

/** Runs bindgen in a linked project, and loads what it writes. */
export async function generated(cwd, name, args) {
  const { status, stderr } = await bindgen(["--out", `${name}.mts`, ...args], { cwd });
  expect(status, stderr).toBe(0);
  const code = read(cwd, `${name}.mts`);
  // In `dist`, so that Vitest leaves it to Node.
  const file = `dist/${name}.mjs`;
  writeFiles(cwd, { [file]: transformSync(code, { loader: "ts" }).code });
  return { types: await import(pathToFileURL(path.join(cwd, file))), code, stderr };
}
