import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { compilers, fixturesIn, read } from "./support/project.js";
import { compile } from "./types/compile.js";

const mistakes = fixturesIn("type-errors");
const correct = ["fixtures/support.ts", ...["behaviour", "codegen", "types"].flatMap(fixturesIn)];
const contentsOf = (files) => Object.fromEntries(files.map((file) => [file, read(file)]));

describe.each(Object.entries(compilers))("TypeScript %s, with no plugin", (_version, compiler) => {
  test("correct programs compile and emit declarations", async () => {
    const options = { noEmit: false, outDir: "out", exactOptionalPropertyTypes: true };
    const { output, status } = await compile(compiler, contentsOf(correct), options);
    expect(output).toBe("");
    expect(status).toBe(0);
  });

  describe("mistakes", () => {
    let errors;
    beforeAll(async () => {
      ({ errors } = await compile(compiler, contentsOf(mistakes), { skipLibCheck: true }));
    });

    test.each(mistakes.map((file) => [path.basename(file), file]))("%s", (_name, file) => {
      const lines = read(file).split("\n");
      const comment = lines.findIndex((line) => line.trim().startsWith("// error: "));
      const advice = lines[comment].trim().slice("// error: ".length);
      expect(errors[file]).toMatchObject([
        { line: comment + 2, message: expect.stringContaining(advice) },
      ]);
    });

    test("whole messages have a median under 200 characters, and none is over 600", () => {
      const texts = Object.values(errors).map(([{ text }]) => text);
      const lengths = texts.map(({ length }) => length).toSorted((a, b) => a - b);
      expect(lengths[Math.floor(lengths.length / 2)]).toBeLessThan(200);
      expect(texts.filter(({ length }) => length > 600)).toEqual([]);
    });
  });
});
