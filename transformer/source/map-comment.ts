// The comment in which compiled code names its source map.
import { unescape } from "node:querystring";

export interface MapComment {
  /** As the comment spells it. */
  readonly url: string;
  /** Where `url` starts in the code. */
  readonly start: number;
}

const KEY = "sourceMappingURL=";

/**
 * The last such comment, if only comments follow it: one that code follows is in a string, or is
 * that of a script which was joined to another. Takes linear time, whatever the text.
 */
export function mapCommentOf(code: string): MapComment | undefined {
  let key = code.lastIndexOf(KEY);
  while (key >= 4 && !/^\/[/*][#@][ \t]$/.test(code.slice(key - 4, key))) {
    key = code.lastIndexOf(KEY, key - 1);
  }
  if (key < 4 || !isOnlyComments(code, key - 4)) return undefined;
  const start = key + KEY.length;
  const end = code[key - 3] === "*" ? code.indexOf("*/", start) : endOfLine(code, start);
  const url = code.slice(start, end).trimEnd();
  // Only a data URL may hold a quote. Elsewhere it closes the string that this "comment" is in.
  return url && (url.startsWith("data:") || !/["'`][;,)\]]*$/.test(url.slice(-20)))
    ? { url, start }
    : undefined;
}

function isOnlyComments(code: string, from: number): boolean {
  for (let at = from; at < code.length;) {
    if (code.startsWith("//", at)) at = endOfLine(code, at);
    else if (code.startsWith("/*", at)) {
      const end = code.indexOf("*/", at + 2);
      if (end < 0) return false;
      at = end + 2;
    } else if (/\s/.test(code[at++]!) === false) return false;
  }
  return true;
}

function endOfLine(code: string, from: number): number {
  const lineBreak = /[\n\r\u2028\u2029]/g;
  lineBreak.lastIndex = from;
  return lineBreak.exec(code)?.index ?? code.length;
}

/** The text of a map that is in the URL itself. */
export function inlineMapOf(url: string): string | undefined {
  const comma = url.indexOf(",");
  if (!url.startsWith("data:") || comma < 0) return undefined;
  const data = url.slice(comma + 1);
  return url.endsWith(";base64", comma) ? Buffer.from(data, "base64").toString() : unescape(data);
}
