// Entries on disk. The cache only saves time, so no failure of it is an error.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { hash } from "./fingerprint.js";

const folders = new Map<string, string | undefined>();

/** Where the entries for a file go: into the closest node_modules, which tools leave alone. */
export function cacheFolderFor(fileName: string): string | undefined {
  const chosen = process.env.PIN_INIT_CACHE;
  if (chosen) return chosen === "0" ? undefined : path.resolve(chosen);
  const folder = path.dirname(fileName);
  if (folder === fileName) return undefined;
  if (!folders.has(folder)) {
    const modules = path.join(folder, "node_modules");
    const own = existsSync(modules) && path.join(modules, ".cache/pin-init");
    folders.set(folder, own || cacheFolderFor(folder));
  }
  return folders.get(folder);
}

/** Nothing for an entry that is missing, or that differs from its checksum in any way. */
export function readEntry(file: string): unknown {
  try {
    const text = readFileSync(file, "utf8");
    const json = text.slice(text.indexOf("\n") + 1);
    return text.startsWith(hash(json)) ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

/** Renamed into place, so that other processes see the old entry or the new one. */
export function writeEntry(file: string, entry: unknown): void {
  const json = JSON.stringify(entry);
  const temporary = `${file}.${process.pid}-${Math.random().toString(36).slice(2)}`;
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    try {
      writeFileSync(temporary, `${hash(json)}\n${json}`);
      renameSync(temporary, file);
    } catch {
      rmSync(temporary, { force: true });
    }
  } catch {
    // The disk is read-only.
  }
}
