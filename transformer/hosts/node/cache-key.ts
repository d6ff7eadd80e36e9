import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

let ourCode: string | undefined;

/** Changes with any of `inputs`, and with the code that compiles them. */
export function cacheKeyOf(inputs: readonly unknown[]): string {
  // Not our version, which installs from git share. This module is bundled into its entry, which
  // holds the rest of our code or names it by hash.
  ourCode ??= hash([
    readFileSync(new URL(import.meta.url), "utf8"),
    createRequire(import.meta.url)("ts-morph/package.json").version,
  ]);
  return hash([ourCode, inputs]);
}

function hash(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}
