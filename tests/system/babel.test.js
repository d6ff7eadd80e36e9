import { expect, test } from "vitest";
import { buildThenRun, configuration, testHost } from "../hosts/support/host.js";
import { packedProject } from "../hosts/support/packed.js";
import { nodeIn, runIn, succeeded } from "../hosts/support/processes.js";
import { CORRECTED } from "../hosts/support/programs.js";
import { edited } from "../hosts/support/snippets.js";
import { read } from "../support/project.js";
import { BABEL_BUILD } from "./support/babel.js";
import { NODE_24, fileOf, installed } from "./support/tools.js";

const files = configuration("Babel");
const packages = installed("@babel/core", "@babel/preset-env", "@babel/preset-typescript");

testHost("Babel", {
  files: { ...files, "build.cjs": BABEL_BUILD, "package.json": { type: "commonjs" } },
  packages,
  without: ["module.mts"],
  run: buildThenRun(["build.cjs"]),
});

test("Babel 8 takes the plugin", async () => {
  const project = packedProject(
    {
      "babel.config.json": { plugins: ["pin-init/babel"] },
      "build.cjs": BABEL_BUILD,
      "src/main.js": edited(CORRECTED, /<\{.*\}>/, ""),
    },
    { "@babel/core": fileOf("babel-8") },
  );
  expect((await buildThenRun(["build.cjs"], "dist/main.js", NODE_24)(project)).output).toBe("1\n");
});

test("babel-jest expands, hoists, and counts the user's own lines", async () => {
  const project = packedProject(
    {
      ...files,
      "src/pair.ts":
        `export ${edited(CORRECTED, "first: 1,", "\nfirst: [].map(() =>\n0).length,\n")}`
          .replace("export import", "import")
          .replace("const pair", "export $&"),
      "mocked.ts": "export const value: number = 1;",
      "pair.test.ts": `import { pair } from "./src/pair"; import { value } from "./mocked";
        jest.mock("./mocked", () => {
          const { Box, PinData, pinInit } = require("pin-init");
          class Mock extends PinData<{ value: number }> {}
          return Box.pinInit(pinInit(Mock, { value: 2 }));
        });
        test("pair", () => expect([pair.second, value]).toEqual([2, 2]));`,
    },
    { ...packages, ...installed("jest") },
  );
  const flags = [
    "-i",
    "--cacheDirectory",
    "../cache",
    "--coverage",
    "--coverageReporters",
    "lcovonly",
  ];
  await succeeded(nodeIn(project, "node_modules/jest/bin/jest.js", ...flags));
  expect(read(project, "coverage/lcov.info").match(/^DA:\d+,0$/gm)).toEqual(["DA:7,0"]);
});

// Metro parses a file itself, with Hermes's parser if asked to, and hands Babel the tree.
const METRO = `const { runBuild } = require("metro"), { getDefaultConfig, mergeConfig } = require("metro-config");
  getDefaultConfig(__dirname).then(async (defaults) => {
    const config = mergeConfig(defaults, {
      watchFolders: [__dirname, ${JSON.stringify(fileOf("metro-runtime"))}],
      resolver: { useWatchman: false },
      transformer: { hermesParser: process.argv[2] === "js" },
      cacheStores: [], maxWorkers: 1, reporter: { update() {} },
    });
    await runBuild(config, { entry: "src/main." + process.argv[2], out: "bundle.js", minify: false });
  });`;

test.each([
  ["ts", CORRECTED],
  ["js", edited(CORRECTED, /<\{.*\}>/, "")],
])("Metro bundles a .%s file", async (extension, source) => {
  const project = packedProject(
    { ...files, "package.json": {}, "metro.cjs": METRO, [`src/main.${extension}`]: source },
    { ...packages, ...installed("metro", "metro-config", "metro-runtime") },
  );
  await succeeded(runIn(project, NODE_24, ["metro.cjs", extension], { TMPDIR: `${project}/..` }));
  expect((await nodeIn(project, "bundle.js")).output).toBe("1\n");
});
