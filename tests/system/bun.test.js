import { describe, expect, test } from "vitest";
import { configuration, inTurn, testHost } from "../hosts/support/host.js";
import { packedProject } from "../hosts/support/packed.js";
import { runIn, succeeded } from "../hosts/support/processes.js";
import { CORRECTED, IMPORTED_LATE } from "../hosts/support/programs.js";
import { fileOf } from "./support/tools.js";

const { "build.js": build, ...preloading } = configuration("Bun");

describe.each([
  ["bun", "bun/bin/bun.exe"],
  ["bun-oldest", "bun-oldest/bin/bun"],
])("%s", (name, file) => {
  const program = fileOf(file);
  const bun = (project, ...args) => runIn(project, program, ["--no-install", ...args]);
  const isOld = name === "bun-oldest";

  // Bun takes no source map from a plugin.
  testHost("Bun", {
    files: preloading,
    readsMaps: false,
    without: isOld ? ["required.cjs", "common.cts"] : [],
    run: (project) => bun(project, "src/main.ts"),
  });

  testHost("Bun.build", {
    files: { "build.js": build },
    // It does not find .cts for .cjs.
    without: isOld ? ["common.cts"] : [],
    readsMaps: false,
    run: (project) =>
      inTurn(
        () => bun(project, "build.js"),
        () => bun(project, "dist/main.js"),
      ),
  });

  test("bun test runs macros", async () => {
    const check =
      'import { expect, test } from "bun:test"; test("a", () => expect(pair.first).toBe(1));';
    const project = packedProject({ ...preloading, "pair.test.ts": CORRECTED + check });
    expect((await succeeded(runIn(project, program, ["test"]))).output).toContain("1 pass");
  });

  test.each([
    ["import()", IMPORTED_LATE],
    ["require()", CORRECTED.replace(/import (.*) from (.*);/, "const $1 = require($2);")],
  ])("a file whose macros come from %s runs", async (_, source) => {
    const project = packedProject({ ...preloading, "package.json": {}, "main.ts": source });
    expect((await bun(project, "main.ts")).output).toBe("1\n");
  });

  test("files with no macros run as they do without the preload", async () => {
    const project = packedProject({
      ...preloading,
      "main.ts": `import { a } from "./a (1).cjs"; import b from "lib"; import { d } from "./d";
        console.log(a, b(), require("./c.js")(), d);`,
      "a (1).cjs": "// pin-init\nexports.a = 1;",
      "node_modules/lib/index.js": "module.exports = () => 2;",
      "c.js": "module.exports = () => 3;",
      "d.tsx": "export const d: number = 4;",
    });
    expect((await bun(project, "main.ts")).output).toBe("1 2 3 4\n");
  });

  test("CommonJS with macros keeps its exports, or is refused", async () => {
    const project = packedProject({
      ...preloading,
      "main.ts": 'console.log(require("./a.cjs").a);',
      "a.cjs": `const pin = require("pin-init"); class A extends pin.PinData {}
        module.exports = pin.Box.pinInit(pin.pinInit(A, { a: 1 }));`,
    });
    expect((await bun(project, "main.ts")).output).toMatch(isOld ? /a\.cjs is CommonJS/ : /^1\n$/);
  });
});
