import { withoutByteOrderMark } from "../../source/decode.js";

/** JSON as an ES module. TypeScript imports it with no attribute, and by the names of its keys too. */
export function jsonModule(source: string): string {
  const text = withoutByteOrderMark(source);
  const data: unknown = JSON.parse(text);
  const keys = typeof data === "object" && !Array.isArray(data) ? Object.keys(data ?? {}) : [];
  const named = keys
    .filter((key) => key !== "default" && key.isWellFormed())
    .map((key) => JSON.stringify(key))
    .map((key, index) => `const _${index} = data[${key}]; export { _${index} as ${key} };`);
  return [`const data = JSON.parse(${JSON.stringify(text)}); export default data;`, ...named].join(
    "\n",
  );
}
