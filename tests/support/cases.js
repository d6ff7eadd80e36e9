import path from "node:path";
import { expect } from "vitest";

/** The source of an entry module, beside `support.js`, that runs the cases of these fixtures. */
export function runnerFor(fixtures) {
  const names = fixtures.map((file) => path.posix.relative("fixtures", file).replace(/\.\w+$/, ""));
  return [
    'import { runCases } from "./support.js";',
    ...names.map((name, index) => `import cases${index} from "./${name}.js";`),
    `const fixtures = { ${names.map((name, index) => `"${name}": cases${index}`).join(", ")} };`,
    "runCases(fixtures).then((outcomes) => console.log(JSON.stringify(outcomes)));",
  ].join("\n");
}

/** Asserts on a finished runner: each fixture had cases, and all passed. */
export function expectAllPassed({ status, stdout, output }, fixtures) {
  expect(status, output).toBe(0);
  expect(stdout, "a case never settled").not.toBe("");
  const outcomes = Object.entries(JSON.parse(stdout));
  expect(Object.fromEntries(outcomes.filter(([, outcome]) => outcome !== "ok"))).toEqual({});
  expect(new Set(outcomes.map(([name]) => name.split(":")[0])).size).toBe(fixtures.length);
}
