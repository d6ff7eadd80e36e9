import path from "node:path";
import { ask, recording, type Question } from "../../source/inputs.js";
import { fingerprint, hash } from "./fingerprint.js";
import { cacheFolderFor, readEntry, writeEntry } from "./store.js";

interface Entry<T> {
  readonly key: string;
  /** What else the work read, each with the hash of what it found. */
  readonly inputs: readonly (readonly [Question, string])[];
  readonly value: T;
}

export interface Work {
  /** An absolute path. */
  readonly fileName: string;
  readonly source: string;
  /** Everything else that the result depends on, apart from what it asks the disk. */
  readonly options: unknown;
}

const digestOf = (answer: string | undefined): string => (answer === undefined ? "" : hash(answer));

/**
 * The result of `compute`, which has to survive JSON. Errors are not kept. A file has one entry for
 * each set of options, which an edit replaces, so the cache does not grow as one works.
 */
export function cached<T>({ fileName, source, options }: Work, compute: () => T): T {
  const folder = cacheFolderFor(fileName);
  if (!folder) return compute();
  const file = path.join(folder, hash(JSON.stringify([fileName, options])));
  const key = hash(fingerprint() + source);
  const entry = readEntry(file) as Entry<T> | undefined;
  const holds = ([question, digest]: readonly [Question, string]): boolean =>
    digestOf(ask(...question)) === digest;
  if (entry?.key === key && entry.inputs.every(holds)) return entry.value;

  const { value, inputs } = recording(compute);
  const digests = inputs.map(({ question, answer }) => [question, digestOf(answer)] as const);
  writeEntry(file, { key, inputs: digests, value } satisfies Entry<T>);
  return value;
}
