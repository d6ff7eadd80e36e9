// TypeScript imports JSON with no attribute, and by the names of its keys too.
import { readFileSync } from "node:fs";
import { withoutByteOrderMark } from "../../source/decode.js";

/** Marks the URL of a JSON file that is imported in that way. */
export const AS_MODULE = "?pin-init-json";

export function jsonModule(fileName: string): string {
  const text = withoutByteOrderMark(readFileSync(fileName, "utf8"));
  const keys = Object.keys(Object(JSON.parse(text))).filter(
    (key) => key !== "default" && key.isWellFormed(),
  );
  const quoted = keys.map((key) => JSON.stringify(key));
  return [
    `const data = JSON.parse(${JSON.stringify(text)}); export default data;`,
    ...quoted.map(
      (key, index) => `const _${index} = data[${key}]; export { _${index} as ${key} };`,
    ),
  ].join("\n");
}
