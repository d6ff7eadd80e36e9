import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expand } from "pin-init/expand";

/** With one class, the engine specializes shared code for it, and every design looks fast. */
export const CLASSES = 12;

export const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** An empty folder from which `pin-init` and the peers resolve, filled with `files`. */
export function generateFolder(name, files) {
  const folder = fileURLToPath(new URL(`../.generated/${name}`, import.meta.url));
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  for (const [file, content] of Object.entries(files)) {
    fs.writeFileSync(path.join(folder, file), content);
  }
  return folder;
}

/** Expands JavaScript source and imports it. Each class needs source text of its own. */
export function importGenerated(name, source, options) {
  const { code, diagnostics } = expand(source, `${name}.js`, options);
  if (diagnostics.length > 0) throw new Error(`${name}: ${diagnostics[0].message}`);
  return import(pathToFileURL(path.join(generateFolder(name, { "index.js": code }), "index.js")));
}
