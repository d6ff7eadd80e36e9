import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { configuration, testHost } from "../hosts/support/host.js";
import { packagesOf, packedProject } from "../hosts/support/packed.js";
import { nodeIn, succeeded } from "../hosts/support/processes.js";
import { CORRECTED } from "../hosts/support/programs.js";
import { edited, tsconfig } from "../hosts/support/snippets.js";
import { read, writeFiles } from "../support/project.js";

const packages = packagesOf("tests/system", "jest", "@jest/globals");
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

test("jest.mock() runs before the imports", async () => {
  const project = projectOf({
    "real.ts": "export const value: number = 1;",
    "main.test.ts": `import { value } from "./real.js";
      import { expect, jest, test } from "@jest/globals";
      ${CORRECTED}
      jest.mock("./real.js", () => ({ value: 2 }));
      test("mocked", () => expect(value).toBe(2));`,
  });
  expect((await succeeded(nodeIn(project, ...JEST))).output).toContain("1 passed");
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
