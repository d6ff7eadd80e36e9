import { createRequire } from "node:module";
import { expand } from "pin-init/expand";
import { repeat } from "./support/generated.js";
import { allocatedBytes, measure } from "./support/measure.js";
import { report, target } from "./support/report.js";
import { macroFile, mixedFile, stackFile, wideFile } from "./support/sources.js";

const require = createRequire(import.meta.resolve("pin-init/expand"));

expand(stackFile(15), "other.ts");
const loaded = Object.keys(require.cache).filter((file) =>
  /ts-morph|parser\.cjs/.test(file),
).length;
console.log("\nA file that does not mention the package");
target("the number of parser modules loaded", loaded, { atMost: 0 });

const { ts } = require("ts-morph");
// The same options as ours, without the parent pointers that we ask for.
const parseOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
};

const parse = (source) => ts.createSourceFile("file.ts", source, parseOptions);

function expandFully(source) {
  const { code, map, diagnostics } = expand(source, "file.ts");
  if (diagnostics.length > 0 || !map.mappings) throw new Error("The file was not expanded.");
  return { code, map };
}

for (const calls of [3, 15]) {
  const source = mixedFile(calls);
  const tenTimes = (action) => () => repeat(10, action).length;
  const contenders = {
    "bare parse": tenTimes(() => parse(source)),
    "expand, with source map": tenTimes(() => expandFully(source)),
  };
  const times = await measure(contenders, { operations: 10_000, rounds: 60, warmUp: 40 });
  report(`${source.split("\n").length} lines, ${calls} macro calls`, times, "µs");
  target("expand ÷ parse", times["expand, with source map"] / times["bare parse"], { atMost: 2 });
}

const sizes = {
  fields: (scale) => [wideFile(1000 * scale)],
  "macro calls": (scale) => [macroFile(200 * scale)],
  files: (scale) => repeat(10 * scale, (index) => macroFile(5, index)),
};
for (const [name, make] of Object.entries(sizes)) {
  const [small, large] = [make(1), make(10)];
  const run = (action, files, times) => () => {
    for (let time = 0; time < times; time++) for (const file of files) action(file);
    return true;
  };
  // A tree that outgrows the young generation slows the parser too, so that is shown beside it.
  const contenders = {
    "expand, small, ten times": run(expandFully, small, 10),
    "expand, ten times as large": run(expandFully, large, 1),
    "parse, small, ten times": run(parse, small, 10),
    "parse, ten times as large": run(parse, large, 1),
  };
  const times = await measure(contenders, { operations: 1e6, rounds: 15, warmUp: 2 });
  const [smallBytes, largeBytes] = [small, large].map((files) =>
    allocatedBytes(run(expandFully, files, 1)),
  );
  report(`10× the ${name}`, times, "ms");
  const [tenSmall, oneLarge, tenParsed, oneParsed] = Object.values(times);
  target("the time", (10 * oneLarge) / tenSmall, { atMost: 12 });
  target("the time of the bare parse", (10 * oneParsed) / tenParsed, { atMost: 12 });
  target("the memory allocated", largeBytes / smallBytes, { atMost: 12 });
}
