import path from "node:path";
import { expand } from "pin-init/expand";
import { describe, expect, test } from "vitest";
import { fixturesIn, read, root } from "./support/project.js";

describe.each(fixturesIn("codegen"))("%s", (file) => {
  test.each([
    ["expanded", true],
    ["plain.expanded", false],
  ])("matches its .%s.ts", async (suffix, optimize) => {
    const { code, diagnostics } = expand(read(file), file, { optimize });
    expect(diagnostics).toEqual([]);
    await expect(code).toMatchFileSnapshot(path.join(root, file.replace(/ts$/, `${suffix}.ts`)));
  });
});

test.each([...fixturesIn("codegen"), ...fixturesIn("behaviour")])(
  "expanding %s twice changes nothing",
  (file) => {
    const { code } = expand(read(file), file);
    expect(code).not.toBe(read(file));
    expect(expand(code, file)).toEqual({ code, map: null, diagnostics: [] });
  },
);
