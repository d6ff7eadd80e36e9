// Finds the script blocks of a Vue or Svelte component, in linear time whatever the text.

export interface ScriptBlock {
  readonly attributes: string;
  /** The range of the code. */
  readonly start: number;
  readonly end: number;
}

const TEXT_ELEMENT = /^(script|style|textarea)$/;
const OTHER_LANGUAGE = /\slang\s*=\s*(?!["']?html\b|""|'')\S/;

/** Reads the markup as its compiler does, so that nothing in a string is taken for a tag. */
export function scriptBlocksIn(source: string, isVue: boolean): ScriptBlock[] {
  const blocks: ScriptBlock[] = [];
  // For each open element, the number of blocks before it. An end tag drops the scripts inside,
  // which are the page's. So an element that needs no end tag hides nothing.
  const open = new Map<string, number[]>();
  const depthOf = (name: string): number => open.get(name)?.length ?? 0;
  let verbatim: { name: string; depth: number } | undefined;
  let readsExpressions = true;

  function enter(name: string): void {
    if (!open.has(name)) open.set(name, []);
    open.get(name)!.push(blocks.length);
  }

  function leave(name: string): void {
    blocks.length = Math.min(blocks.length, open.get(name)?.pop() ?? Infinity);
    if (verbatim?.name === name && verbatim.depth === depthOf(name)) verbatim = undefined;
  }

  /** After one that never ends, every brace is text: to look again would take quadratic time. */
  function afterExpression(at: number): number {
    if (!readsExpressions) return at + 1;
    const end = isVue ? after(source, "}}", at + 2) : endOfCode(source, at + 1);
    readsExpressions = end !== Infinity;
    return readsExpressions ? end : at + 1;
  }

  /** The position of the `>` of an opening tag. */
  function endOfTag(at: number, hasExpressions: boolean): number {
    for (let quote = "", last = ""; at < source.length;) {
      const character = source[at]!;
      if (character === ">" && !quote) break;
      if (character === quote) quote = "";
      else if (!quote && last === "=" && "\"'".includes(character)) quote = character;
      if (character > " ") last = character;
      at = character === "{" && hasExpressions ? afterExpression(at) : at + 1;
    }
    return at;
  }

  function afterElement(name: string, afterName: number): number {
    const isCode = name === "script" || name === "style";
    const start = endOfTag(afterName, !isVue && !isCode) + 1;
    const attributes = source.slice(afterName, start - 1);
    if (attributes.endsWith("/")) return start;
    const isTopLevel = depthOf("template") === 0;
    const holdsText =
      name === "template"
        ? isTopLevel && OTHER_LANGUAGE.test(attributes)
        : TEXT_ELEMENT.test(name) || (isVue && isTopLevel);
    if (!holdsText) {
      if (/\sv-pre(?![\w-])/.test(attributes)) verbatim ??= { name, depth: depthOf(name) };
      enter(name);
      return start;
    }
    const closing = new RegExp(`</${name.replaceAll(".", "\\.")}\\s*>`, "gi");
    closing.lastIndex = start;
    const end = closing.exec(source)?.index;
    if (end === undefined) return source.length;
    if (name === "script") blocks.push({ attributes, start, end });
    return closing.lastIndex;
  }

  const token = /<!--|<(\/?)([a-z][\w:.-]{0,200})|\{(?:\s*(#|\/(?=[a-z]+\s*\})))?/gi;
  for (let match; (match = token.exec(source));) {
    const { 0: text, 1: slash, 2: name, 3: sign, index } = match;
    if (text === "<!--") token.lastIndex = after(source, "-->", index + 2);
    else if (name && slash) leave(name);
    else if (name) token.lastIndex = afterElement(name, token.lastIndex);
    else if (isVue) {
      const interpolates = source[index + 1] === "{" && !verbatim && depthOf("template") > 0;
      if (interpolates) token.lastIndex = afterExpression(index);
    } else if (sign === "/") leave("#");
    else {
      if (sign) enter("#");
      token.lastIndex = afterExpression(index);
    }
  }
  return blocks;
}

/** The position after the next `text`, or `Infinity`. */
function after(source: string, text: string, from: number): number {
  const at = source.indexOf(text, from);
  return at < 0 ? Infinity : at + text.length;
}

const BEFORE_PATTERN = /(?:[(,=:[&|?{;>+*%~^-]|(?<![\w$)\]])!|[#: ](?:if|return|typeof)|@html)$/;

/** The position after the `}` that ends the JavaScript at `at`, or `Infinity`. */
function endOfCode(source: string, at: number): number {
  const closers = ["}"];
  let afterToken = at;
  while (at < source.length && closers.length > 0) {
    const character = source[at++]!;
    if (closers.at(-1) === "`") {
      if (character === "\\") at++;
      else if (character === "`") closers.pop();
      else if (character === "$" && source[at] === "{") {
        closers.push("}");
        at++;
      }
    } else if (character === "/" && (source[at] === "/" || source[at] === "*")) {
      at = after(source, source[at] === "/" ? "\n" : "*/", at + 1);
      continue;
    } else if (character === "{") closers.push("}");
    else if (character === "}") closers.pop();
    else if (character === "`") closers.push("`");
    else if (character === '"' || character === "'") at = endOfLiteral(source, at, character);
    else if (character === "/") {
      const before = source.slice(Math.max(0, afterToken - 8), afterToken);
      if (BEFORE_PATTERN.test(before)) at = endOfLiteral(source, at, character);
    }
    if (character > " ") afterToken = at;
  }
  return closers.length > 0 ? Infinity : at;
}

/** The position after a string or a regular expression, which ends with its line at the latest. */
function endOfLiteral(source: string, at: number, closer: string): number {
  for (let inClass = false; at < source.length;) {
    const character = source[at++];
    if (character === "\n" || (character === closer && !inClass)) break;
    if (character === "\\") at++;
    else if (closer === "/" && (character === "[" || character === "]"))
      inClass = character === "[";
  }
  return at;
}
