import path from "node:path";
import { test } from "vitest";
import { expectAllPassed, runnerFor } from "./support/cases.js";
import { outputs } from "./support/outputs.js";
import { fixturesIn, linkedProject, node, read } from "./support/project.js";

const fixtures = [...fixturesIn("behaviour"), ...fixturesIn("codegen")];
const variants = Object.keys(outputs).flatMap((output) =>
  ["esm", "cjs"].flatMap((format) => [true, false].map((optimize) => [output, format, optimize])),
);

test.each(variants)("fixtures pass as %s, %s, optimize: %s", async (output, format, optimize) => {
  const compile = (source, file) => outputs[output](source, file, { format, optimize });
  const files = {
    "package.json": { type: format === "esm" ? "module" : "commonjs" },
    "main.js": compile(runnerFor(fixtures), "main.ts"),
  };
  for (const file of ["fixtures/support.ts", ...fixtures]) {
    files[path.relative("fixtures", file).replace(/ts$/, "js")] = compile(read(file), file);
  }
  expectAllPassed(await node(["main.js"], linkedProject(files)), fixtures);
});
