import { createRequire } from "node:module";
import { expand } from "pin-init/expand";
import { repeat } from "./support/generated.js";
import { allocatedBytes, measure } from "./support/measure.js";
import { report, target } from "./support/report.js";
import { macroFile, mixedFile, stackFile, wideFile } from "./support/sources.js";

const require = createRequire(import.meta.resolve("pin-init/expand"));

expand(stackFile(15), "other.ts");
const loaded = Object.keys(require.cache).filter((file) => file.includes("ts-morph")).length;
console.log("\nA file that does not mention the package");
target("the number of parser modules loaded", loaded, { atMost: 0 });

const { ts } = require("ts-morph");
// The same options as ours, without the parent pointers that we ask for.
const parseOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
};

function expandFully(source) {
  const { code, map, diagnostics } = expand(source, "file.ts");
  if (diagnostics.length > 0 || !map.mappings) throw new Error("The file was not expanded.");
  return { code, map };
}

for (const calls of [3, 15]) {
  const source = mixedFile(calls);
  const tenTimes = (action) => () => repeat(10, action).length;
  const contenders = {
    "bare parse": tenTimes(() => ts.createSourceFile("file.ts", source, parseOptions)),
    "expand, with source map": tenTimes(() => expandFully(source)),
  };
  const times = await measure(contenders, { operations: 10_000, rounds: 60, warmUp: 40 });
  report(`${source.split("\n").length} lines, ${calls} macro calls`, times, "µs");
  target("expand ÷ parse", times["expand, with source map"] / times["bare parse"], { atMost: 2 });
}

// Both sizes outgrow the young generation. Across that step, any parser slows down once.
const sizes = {
  fields: (scale) => [wideFile(2000 * scale)],
  "macro calls": (scale) => [macroFile(500 * scale)],
  files: (scale) => repeat(10 * scale, (index) => macroFile(5, index)),
};
for (const [name, make] of Object.entries(sizes)) {
  const [small, large] = [make(1), make(10)];
  const run = (files, times) => () =>
    repeat(times, () => files.map(expandFully)).length * (10 / times);
  const contenders = { "small, ten times": run(small, 10), "ten times as large": run(large, 1) };
  const times = await measure(contenders, { operations: 1e6, rounds: 5, warmUp: 1 });
  const [smallBytes, largeBytes] = [small, large].map((files) =>
    allocatedBytes(() => files.map(expandFully)),
  );
  report(`10× the ${name}`, times, "ms");
  const [tenSmall, oneLarge] = Object.values(times);
  target("the time", (10 * oneLarge) / tenSmall, { atMost: 12 });
  target("the memory allocated", largeBytes / smallBytes, { atMost: 12 });
}
