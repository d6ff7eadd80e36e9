// Finds the script blocks of a Vue or Svelte component, in linear time whatever the text.

export interface ScriptBlock {
  readonly attributes: string;
  /** The range of the code. */
  readonly start: number;
  readonly end: number;
}

export function scriptBlocksIn(source: string): ScriptBlock[] {
  const blocks: ScriptBlock[] = [];
  // Comments, styles and the page's head are found only so that scripts in them are passed over.
  const opening = /<!--|<(script|style|svelte:head)(?=[\s>])/g;
  const neverClosed = new Set<string | undefined>();
  for (let match; (match = opening.exec(source));) {
    const name = match[1];
    const afterName = opening.lastIndex;
    if (neverClosed.has(name) || (name && !startsElement(source, match.index))) continue;
    const start = name ? endOfTag(source, afterName) : afterName;
    if (start === undefined) continue;
    const closing = new RegExp(name ? `</${name}\\s*>` : "-->", "g");
    closing.lastIndex = start;
    const end = closing.exec(source)?.index;
    if (end === undefined) {
      neverClosed.add(name);
      continue;
    }
    opening.lastIndex = closing.lastIndex;
    if (name === "script")
      blocks.push({ attributes: source.slice(afterName, start - 1), start, end });
  }
  return blocks;
}

/** A tag that follows other text on its line is in a string or a template, not at the top level. */
function startsElement(source: string, at: number): boolean {
  while (source[at - 1] === " " || source[at - 1] === "\t") at--;
  return at === 0 || ">\n\r\u2028\u2029".includes(source[at - 1]!);
}

/** The position after the `>` of an opening tag. Nothing if the tag is broken or closes itself. */
function endOfTag(source: string, from: number): number | undefined {
  for (let at = from; at < source.length; at++) {
    const character = source[at];
    if (character === ">") return source[at - 1] === "/" ? undefined : at + 1;
    if (character === "<") return undefined;
    if (character === '"' || character === "'") at = source.indexOf(character, at + 1);
    if (at < 0) return undefined;
  }
  return undefined;
}
