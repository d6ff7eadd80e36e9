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

test.each([true, false])("every comment is kept once, with optimize: %s", (optimize) => {
  const source = `import { AsyncPinData, asyncPinInit, defer, from, parallel, run } from "pin-init";
    class Foo extends AsyncPinData {
      static new(open) {
        return asyncPinInit(/* c1 */ Foo, /* c2 */ async (self /* c3 */) => ({
          // c4
          a /* c5 */: /* c6 */ from(/* c7 */ open(), /* c8 */ (a) => a.close() /* c9 */), // c10
          ...defer(() => {} /* c11 */),
          ...run(/* c12 */ () => self.a),
          ...parallel({
            // c13
            b: open ? /* c14 */ from(open()) : null /* c15 */,
          }),
          // c16
        }) /* c17 */);
      }
    }`;
  const commentsOf = (text) => text.match(/\bc\d+\b/g).toSorted();
  const { code, diagnostics } = expand(source, "foo.js", { optimize });
  expect(diagnostics).toEqual([]);
  expect(code).not.toContain("asyncPinInit(");
  expect(commentsOf(code)).toEqual(commentsOf(source));
  expect(expand(code, "foo.js", { optimize }).diagnostics).toEqual([]);
});
