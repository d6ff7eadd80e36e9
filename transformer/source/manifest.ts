import path from "node:path";
import { ask } from "./inputs.js";

export interface Manifest {
  readonly name?: string;
  readonly type?: string;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
}

/** The closest package.json above a file. One that is missing or broken says nothing. */
export function manifestFor(fileName: string): Manifest {
  const folder = path.dirname(fileName);
  const text = ask("read", path.join(folder, "package.json"));
  if (text === undefined) return folder === fileName ? {} : manifestFor(folder);
  try {
    return (JSON.parse(text) as Manifest | null) ?? {};
  } catch {
    return {};
  }
}
