// `pin-init/expand`, which every other host that works on text is built on.
import { expand } from "pin-init/expand";
import ts from "typescript";
import { expect, test } from "vitest";
import { evaluate, outputs } from "../support/outputs.js";
import { packedProject } from "./support/packed.js";
import { nodeIn } from "./support/processes.js";
import { CORRECTED, MISTAKEN, nested } from "./support/programs.js";
import { documentedFiles } from "./support/snippets.js";

const namesIn = (source) => expand(source, "a.ts").diagnostics.map(({ name }) => name);

test("the documented tool runs", async () => {
  const project = packedProject({
    ...documentedFiles("Your own tool"),
    "a.ts": CORRECTED,
    "b.ts": MISTAKEN,
  });
  expect((await nodeIn(project, "expand.js", "a.ts")).output).toContain("pin-init/internal");
  expect((await nodeIn(project, "expand.js", "b.ts")).output).toMatch(/^5 60 \[read-before-init/);
});

test.each([
  "#!/usr/bin/env node\n",
  '"use client";\n',
  "#!/usr/bin/env node\r\n// A comment.\r\n'use strict'\r\n'use client'\r\n",
])("the import goes below %j", (head) => {
  const expected = `${head}import * as __pin from "pin-init/internal";`;
  expect(expand(head + CORRECTED, "a.ts").code.slice(0, expected.length)).toBe(expected);
});

test.each([
  [{ source: ["a"] }, "there is no option `source`"],
  [{ sources: "./a.ts" }, "`sources` must be a list"],
  [{ sources: [""] }, "`sources` must be a list"],
  [{ optimize: "no" }, "`optimize` must be true or false"],
  [["./a.ts"], "the options must be an object"],
  [null, "the options must be an object"],
])("the options %j are refused", (options, reason) => {
  expect(() => expand("", "a.ts", options)).toThrow(reason);
});

test.each([
  ["./src/pin.ts", "./pin.js", true],
  ["./src/pin.ts", "../src/pin", true],
  ["./src/index.ts", ".", true],
  ["./src/lib", "./lib/index.js", true],
  ["@/pin", "@/pin", true],
  ["./pin.ts", "./pin.js", false],
  ["./src/pin.ts", "pin", false],
  ["@/pin", "@/pinned", false],
])("the source %s matches an import of %s from src/: %s", (source, specifier, matches) => {
  const { map } = expand(CORRECTED.replace("pin-init", specifier), "src/a.ts", {
    sources: [source],
  });
  expect(map !== null).toBe(matches);
});

test("macros nest 100 deep", () => {
  let depth = 0;
  const { top } = evaluate(outputs.text(nested(100), "a.js", { format: "cjs" }));
  for (let link = top; link; link = link.next) depth++;
  expect(depth).toBe(100);
});

test.each([101, 100_000])("macros nested %i deep are refused once", (depth) => {
  expect(namesIn(nested(depth))).toEqual(["limit-exceeded"]);
});

test("a file may have 20,000,000 characters, and more only if it has no macros", () => {
  expect(expand(CORRECTED.padEnd(20_000_000), "a.ts").map).not.toBe(null);
  expect(namesIn(CORRECTED.padEnd(20_000_001))).toEqual(["limit-exceeded"]);
  expect(namesIn("".padEnd(20_000_001))).toEqual([]);
});

test("the parser is loaded only for a file that it has to read, and without the compiler", async () => {
  const project = packedProject({
    "main.js": `import { createRequire } from "node:module";
      import { expand } from "pin-init/expand";
      for (const host of ["vite", "webpack", "loader", "jest", "bun"]) await import("pin-init/" + host);
      const { cache } = createRequire(import.meta.url);
      const show = () => console.log(Object.keys(cache).join().match(/ts-morph|parser\\.cjs/g)?.join());
      expand("not even ) code", "a.ts", { sources: ["./pin.ts"] });
      expand("// pin-init".padEnd(20_000_001), "a.ts");
      show();
      expand("// pin-init", "a.ts");
      show();`,
  });
  expect((await nodeIn(project, "main.js")).output).toBe("undefined\nparser.cjs\n");
});

test.each([
  ["self.#count = self.#count + 1", []],
  ["self.#method()", ["self-escapes"]],
  ["String(self)", ["self-escapes"]],
])("%s in init gives %j, also once compiled to ES2020", (use, expected) => {
  const source = `import { PinData, init } from "pin-init";
    export class A extends PinData {
      #count = 0;
      #method() {}
      static new = () => init(A, (self) => ({ a: (${use}) }));
    }`;
  const byTsc = ts.transpile(source, { target: "es2020", module: "esnext" });
  expect([source, byTsc].map(namesIn)).toEqual([expected, expected]);
});
