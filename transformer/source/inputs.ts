// What an expansion asks of the disk, besides its own file. Caches and watchers need to know.
import { readFileSync, realpathSync } from "node:fs";
import { decode, withoutByteOrderMark } from "./decode.js";
import { resolveImport } from "./resolve.js";

export type Question =
  | readonly [kind: "read", fileName: string]
  | readonly [kind: "resolve", specifier: string, importer: string];

export interface Input {
  readonly question: Question;
  /** Missing where there is no such file. */
  readonly answer: string | undefined;
}

const recorders: Map<string, Input>[] = [];

export function ask(...question: Question): string | undefined {
  const answer = answerTo(question);
  for (const recorder of recorders) recorder.set(question.join("\0"), { question, answer });
  return answer;
}

function answerTo(question: Question): string | undefined {
  try {
    if (question[0] === "read") return withoutByteOrderMark(decode(readFileSync(question[1])));
    const found = resolveImport(question[1], question[2]);
    return found && realpathSync(found);
  } catch {
    return undefined;
  }
}

/** Runs `action`, and lists what it asked. `each` hears of the same, even if `action` throws. */
export function recording<T>(
  action: () => T,
  each?: (input: Input) => void,
): { value: T; inputs: Input[] } {
  const recorder = new Map<string, Input>();
  recorders.push(recorder);
  try {
    return { value: action(), inputs: [...recorder.values()] };
  } finally {
    recorders.pop();
    if (each) for (const input of recorder.values()) each(input);
  }
}
