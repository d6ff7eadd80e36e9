import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { compilers, fixturesIn, linkedProject, node, read, root } from "./support/project.js";

const { compilerOptions } = JSON.parse(read("fixtures/tsconfig.json"));
const mistakes = fixturesIn("type-errors");
const correct = ["fixtures/support.ts", ...["behaviour", "codegen", "types"].flatMap(fixturesIn)];

/** Compiles fixtures, and gives the first line of each error by file. */
async function compile(compiler, fixtures, options) {
  const files = Object.fromEntries(fixtures.map((file) => [file, read(file)]));
  const tsconfig = { compilerOptions: { ...compilerOptions, ...options }, files: fixtures };
  const project = linkedProject({ ...files, "tsconfig.json": tsconfig }, ["@types/node"]);
  // Through a link, declarations could name the package's files by a relative path.
  const installed = path.join(project, "node_modules/pin-init");
  fs.unlinkSync(installed);
  for (const part of ["package.json", "dist/types"]) {
    fs.cpSync(path.join(root, part), path.join(installed, part), { recursive: true });
  }
  const { output, status } = await node([compiler, "--pretty", "false"], project);
  const errors = {};
  for (const [, file, line, message] of output.matchAll(/^(.+?)\((\d+),\d+\): error (.*)/gm)) {
    (errors[file] ??= []).push({ line: Number(line), message });
  }
  return { errors, output, status };
}

describe.each(Object.entries(compilers))("TypeScript %s, with no plugin", (_version, compiler) => {
  test("correct programs compile and emit declarations", async () => {
    const options = { noEmit: false, outDir: "out", exactOptionalPropertyTypes: true };
    const { output, status } = await compile(compiler, correct, options);
    expect(output).toBe("");
    expect(status).toBe(0);
  });

  describe("mistakes", () => {
    let errors;
    beforeAll(async () => {
      ({ errors } = await compile(compiler, mistakes, { skipLibCheck: true }));
    });

    test.each(mistakes.map((file) => [path.basename(file), file]))("%s", (_name, file) => {
      const lines = read(file).split("\n");
      const comment = lines.findIndex((line) => line.trim().startsWith("// error: "));
      const advice = lines[comment].trim().slice("// error: ".length);
      expect(errors[file]).toEqual([
        { line: comment + 2, message: expect.stringContaining(advice) },
      ]);
    });
  });
});
