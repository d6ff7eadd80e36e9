import { hash as digest } from "node:crypto";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";

// The dependencies that shape what we write.
const COMPILERS = ["ts-morph", "oxc-transform"];

let ours: string | undefined;

export function hash(text: string): string {
  return digest("sha256", text).slice(0, 32);
}

/** Changes with every build of the transformer. Not our version, which installs from git share. */
export function fingerprint(): string {
  const versionOf = (name: string): string =>
    createRequire(import.meta.url)(`${name}/package.json`).version;
  const read = (file: string): string => readFileSync(file, "latin1");
  return (ours ??= hash([...ourFiles().map(read), ...COMPILERS.map(versionOf)].join("\0")));
}

/** A CommonJS entry holds all of its code. ES modules are split over the folder. */
function ourFiles(): string[] {
  const self = fileURLToPath(import.meta.url);
  const folder = /^.*[/\\]dist[/\\]transformer(?=[/\\].*\.js$)/s.exec(self)?.[0];
  if (!folder) return [self];
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(".js"))
    .sort()
    .map((name) => path.join(folder, name));
}
