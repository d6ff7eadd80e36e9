import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { configuration, testHost } from "../hosts/support/host.js";
import { packagesOf, packedProject } from "../hosts/support/packed.js";
import { nodeIn, succeeded } from "../hosts/support/processes.js";
import { CORRECTED } from "../hosts/support/programs.js";
import { edited, tsconfig } from "../hosts/support/snippets.js";
import { read, writeFiles } from "../support/project.js";
import { fileOf } from "./support/tools.js";

const packages = packagesOf("tests/system", "jest", "@jest/globals");
const oldest = { jest: fileOf("jest-oldest") };
// The application has .mts and .cts files too.
const config = edited(
  configuration("Jest")["jest.config.js"],
  "moduleNameMapper: {",
  '$& "^(./odd/.*)[.][cm]js": "$$1",',
);
const JEST = ["node_modules/jest/bin/jest.js", "--runInBand", "--cacheDirectory", "../cache"];

// Writes what the program prints to a file, apart from Jest's own output.
const MAIN_TEST = `import { writeFileSync } from "node:fs";
test("main", async () => {
  const printed = new Promise((resolve) => (console.log = resolve));
  await import("./src/main.js");
  writeFileSync("printed", String(await printed));
}, 150000);`;

const files = { "jest.config.js": config, "main.test.ts": MAIN_TEST };

const runWith = (flags) => async (project) => {
  const result = await nodeIn(project, ...flags, ...JEST);
  if (result.status !== 0) return result;
  return { status: 0, stdout: read(project, "printed"), output: read(project, "printed") };
};
const run = runWith([]);

testHost("Jest with CommonJS", {
  // Jest's choice of format wins over the project's.
  files: { ...files, "tsconfig.json": tsconfig({ verbatimModuleSyntax: true }) },
  packages,
  run,
});

testHost("The oldest Jest", {
  files: {
    ...files,
    "jest.config.js": edited(config, "transform:", 'setupFiles: ["pin-init"], $&'),
  },
  packages: oldest,
  run,
  without: ["module.mts", "common.cts"],
});

testHost("Jest with ES modules", {
  files: {
    ...files,
    "jest.config.js": edited(
      config,
      "transform:",
      'extensionsToTreatAsEsm: [".ts", ".tsx", ".mts"], $&',
    ),
  },
  packages,
  run: runWith(["--experimental-vm-modules"]),
});

const projectOf = (more) => packedProject({ ...files, ...more }, packages);

const IMPORT = 'import { value } from "./real.js";';
const CHECK = 'test("mocked", () => expect(value).toBe(2));';
const MOCKING = [
  `${IMPORT} import { expect, jest, test } from "@jest/globals"; jest.mock("./real.js", () => ({ value: 2 })); ${CHECK}`,
  `${IMPORT} const TWO = 2; jest.mock("./real.js", () => ({ value: TWO })); ${CHECK}`,
  `${IMPORT} import { jest as j } from "@jest/globals"; j.mock("./real.js", () => ({ value: 2 })); ${CHECK}`,
  `${IMPORT} import * as all from "@jest/globals"; all.jest.unmock("fs").mock("./real.js", () => ({ value: 2 })); ${CHECK}`,
  'test("in a block", () => { const { value } = require("./real.js"); jest.mock("./real.js", () => ({ value: 2 })); expect(value).toBe(2); });',
  `${IMPORT} jest.mock<typeof import("./real.js")>("./real.js", () => ({ value: 2 })); ${CHECK}`,
  `${IMPORT} jest./* a */mock/* b */("./real.js", () => ({ value: 2 })); ${CHECK}`,
  // Not for babel-jest: outer names, macros, and arguments that are not written in place.
  `${IMPORT} let two = Number(2); jest.mock("./real.js", () => ({ get value() { return two; } })); ${CHECK}`,
  `import { Box, PinData, pinInit } from "pin-init"; ${IMPORT}
   jest.mock("./real.js", () => { class A extends PinData<{ value: number }> {} return Box.pinInit(pinInit(A, { value: 2 })); }); ${CHECK}`,
  `${IMPORT} jest.mock(require.resolve("./real.js"), make); function make() { return { value: 2 }; } ${CHECK}`,
  `import real = require("./real.js"); jest.mock("./real.js", () => ({ value: 2 })); const { value } = real; ${CHECK}`,
  `import * as real from "./real.js"; jest.spyOn(real, "get").mockReturnValue(2); const value = real.get(); ${CHECK}`,
];

test.each([
  ["jest", packages],
  ["jest-oldest", oldest],
])("jest.mock() is hoisted in %s", async (_, installed) => {
  const project = packedProject(
    {
      "jest.config.js": config,
      "real.ts": "export const value: number = 1, get = () => 1;",
      ...Object.fromEntries(MOCKING.map((source, index) => [`${index}.test.ts`, source])),
      "late.test.js": 'test("import()", () => import/* a */("./real.js"));',
      "sloppy.test.js": `// pin-init
        test("JavaScript is left as it is", () => expect((function () { return this; })()).toBeDefined());`,
    },
    installed,
  );
  const { output } = await succeeded(nodeIn(project, ...JEST));
  expect(output).toContain(`${MOCKING.length + 2} passed`);
});

test("coverage counts the user's own lines", async () => {
  const source = edited(CORRECTED, "first: 1,", "\nfirst: [].map(() =>\n0).length,\n");
  const project = projectOf({ "src/main.ts": source });
  await succeeded(nodeIn(project, ...JEST, "--coverage", "--coverageReporters", "lcovonly"));
  expect(read(project, "coverage/lcov.info").match(/^DA:\d+,0$/gm)).toEqual(["DA:7,0"]);
});

test("the cache follows the source, tsconfig.json and pin-init itself", async () => {
  const project = projectOf({ "src/main.ts": CORRECTED });
  const printed = async () => (await succeeded(run(project))).stdout;
  expect(await printed()).toBe("1");

  writeFiles(project, { "src/main.ts": 'console.log("a" in new (class { a: unknown })());' });
  expect(await printed()).toBe("true");

  writeFiles(project, { "tsconfig.json": { compilerOptions: { useDefineForClassFields: false } } });
  expect(await printed()).toBe("false");

  // Another build under the same version number, as from git.
  const entry = path.join(project, "node_modules/pin-init/dist/transformer/hosts/jest.cjs");
  fs.writeFileSync(entry, edited(read(entry), /useDefineForClassFields: /, "$&true ?? "));
  expect(await printed()).toBe("true");
});
