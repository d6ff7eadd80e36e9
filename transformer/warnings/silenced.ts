// The comment `// pin-init-ignore`, with or without the names of warnings.
import type TS from "typescript";
import type { Typed } from "./typed.js";
import type { Warning } from "./warning.js";

const DIRECTIVE = /\/[/*]\s*pin-init-ignore(?![\w-])(.*)/;

/** It stands at the end of the line, or above the line, the field, the member or the statement. */
export function isSilenced({ ts, file }: Typed, { name, at }: Warning): boolean {
  const starts = file.getLineStarts();
  const lineOf = (node: TS.Node): number =>
    file.getLineAndCharacterOfPosition(node.getStart()).line;
  const textOf = (line: number): string => file.text.slice(starts[line], starts[line + 1]);
  const comments = [textOf(lineOf(at))];
  for (let node = at; node.parent; node = node.parent) {
    for (let line = lineOf(node) - 1; line >= 0 && /^\s*\/[/*]/.test(textOf(line)); line--) {
      comments.push(textOf(line));
    }
    if (ts.isStatement(node) || ts.isClassElement(node)) break;
  }
  return comments.some((text) => {
    // A reason may follow a colon or a dash.
    const names = DIRECTIVE.exec(text)?.[1]!
      .split(/:|\s-/)[0]!
      .match(/[a-z]+(-[a-z]+)+/g);
    return names === null || !!names?.includes(name);
  });
}
