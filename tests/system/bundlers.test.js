import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { buildThenRun, configuration, testHost } from "../hosts/support/host.js";
import { packedProject } from "../hosts/support/packed.js";
import { nodeIn, succeeded } from "../hosts/support/processes.js";
import { CORRECTED, THROUGH_BARREL } from "../hosts/support/programs.js";
import { edited, tsconfig } from "../hosts/support/snippets.js";
import { writeFiles } from "../support/project.js";
import { NODE_24, installed } from "./support/tools.js";

const compiler = tsconfig({ plugins: [], jsx: "react", noCheck: true });

testHost("Rollup", {
  files: { ...configuration("Rollup"), "tsconfig.json": compiler },
  packages: installed("rollup", "@rollup/plugin-typescript", "typescript", "tslib"),
  // Rollup reads no CommonJS.
  without: ["required.cjs", "common.cts"],
  run: buildThenRun(["node_modules/rollup/dist/bin/rollup", "--config"]),
});

testHost("Rolldown", {
  files: configuration("Rolldown"),
  packages: installed("rolldown"),
  run: buildThenRun(["node_modules/rolldown/bin/cli.mjs", "--config"]),
});

testHost("tsdown", {
  files: configuration("tsdown"),
  packages: installed("tsdown"),
  run: buildThenRun(["node_modules/tsdown/dist/run.mjs"], "dist/main.mjs", NODE_24),
});

const WEBPACK = ["node_modules/webpack/bin/webpack.js", "--mode", "development"];
const RSPACK = ["node_modules/@rspack/cli/bin/rspack.js", "build", "--mode", "development"];
const webpack = installed("webpack", "webpack-cli", "ts-loader", "typescript");
const rspack = installed("@rspack/core", "@rspack/cli", "ts-loader", "typescript");

for (const [name, heading, packages, args] of [
  ["webpack", "webpack", webpack, WEBPACK],
  ["Rspack", "Rspack", rspack, RSPACK],
  ["the loader in webpack", "Loader", webpack, WEBPACK],
  ["the loader in Rspack", "Loader", rspack, [...RSPACK, "--config", "webpack.config.cjs"]],
]) {
  const files = { ...configuration(heading), "tsconfig.json": compiler };
  testHost(name, { files, packages, run: buildThenRun(args) });
}

test.each(["webpack", "Loader"])(
  "%s: a Vue component is expanded for vue-loader",
  async (heading) => {
    const config = edited(
      configuration(heading)["webpack.config.cjs"],
      "rules: [",
      '$&{ test: /[.]vue$/, loader: "vue-loader" },',
    ).replace("[jt]sx?$", "$&|[.]vue$$");
    const project = packedProject(
      {
        "webpack.config.cjs": `${config}
        (module.exports.plugins ??= []).push(new (require("vue-loader").VueLoaderPlugin)());`,
        "tsconfig.json": compiler,
        "src/main.ts": 'import "./App.vue";',
        "src/App.vue": `<script>${edited(CORRECTED, /<\{.*\}>/, "")} export default {};</script>`,
      },
      { ...webpack, ...installed("vue", "vue-loader") },
    );
    expect((await buildThenRun(WEBPACK)(project)).output).toBe("1\n");
  },
);

// Started in the folder above, so that only the tool's own setting leads to the barrel.
test.each([
  ["webpack", "webpack", webpack, WEBPACK, "context"],
  ["Rspack", "Rspack", rspack, RSPACK, "context"],
  ["the loader", "Loader", webpack, WEBPACK, "context"],
  ["Rolldown", "Rolldown", installed("rolldown"), ["node_modules/rolldown/bin/cli.mjs"], "cwd"],
])(
  "paths in `sources` start from the root of %s",
  async (_, heading, packages, [tool, ...args], key) => {
    const [[name, config]] = Object.entries(configuration(heading));
    const project = packedProject({ ...THROUGH_BARREL, "tsconfig.json": compiler }, packages);
    const rooted = edited(config, /entry:|input:/, `${key}: ${JSON.stringify(project)}, $&`);
    writeFiles(project, { [name]: rooted });
    const [above, inside] = [path.dirname(project), (file) => path.join(project, file)];
    await succeeded(nodeIn(above, inside(tool), ...args, "--config", inside(name)));
    const output = [inside("dist/main.js"), path.join(above, "dist/main.js")].find(fs.existsSync);
    expect((await nodeIn(project, output)).output).toBe("1\n");
  },
);
