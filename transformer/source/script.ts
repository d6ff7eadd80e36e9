// The code in a file. For a Vue or Svelte component, that is its script blocks.
import { scriptBlocksIn } from "./script-blocks.js";

export interface Script {
  /** A name whose extension says how to parse `text`. */
  readonly fileName: string;
  /** As long as the file, with every character of code at its own line and column. */
  readonly text: string;
}

const ATTRIBUTE = /([^\s=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;

export function isComponent(fileName: string): boolean {
  return /\.(vue|svelte)$/i.test(fileName);
}

/** The blocks of a component make one module, since each sees what the other imports. */
export function scriptOf(source: string, fileName: string): Script {
  if (!isComponent(fileName)) return { fileName, text: source };
  let text = "";
  let extension = "js";
  for (const { attributes, start, end } of scriptBlocksIn(source, /\.vue$/i.test(fileName))) {
    const language = languageOf(attributes);
    if (!language) continue;
    if (language !== "js") extension = language;
    // The semicolon keeps a block's last statement from running on into the next block.
    text += `${blank(source.slice(text.length, start))}${source.slice(start, end)};`;
  }
  return { fileName: `${fileName}.${extension}`, text: text + blank(source.slice(text.length)) };
}

function blank(markup: string): string {
  return markup.replace(/[^\r\n\u2028\u2029]+/g, (line) => " ".repeat(line.length));
}

/** Nothing for a block that holds data, another language, or only the name of a file. */
function languageOf(tag: string): string | undefined {
  const attributes = new Map(
    [...tag.matchAll(ATTRIBUTE)].map(([, name, ...values]) => [name, values.find(Boolean)]),
  );
  const type = attributes.get("type")?.replace(/^(text|application)\//, "");
  const language = attributes.get("lang") ?? type ?? "js";
  if (attributes.has("src")) return undefined;
  if (language === "typescript") return "ts";
  if (language === "javascript" || language === "module") return "js";
  return /^[jt]sx?$/.test(language) ? language : undefined;
}
