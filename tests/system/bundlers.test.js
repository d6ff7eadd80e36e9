import { buildThenRun, configuration, testHost } from "../hosts/support/host.js";
import { packagesOf } from "../hosts/support/packed.js";
import { tsconfig } from "../hosts/support/snippets.js";

const installed = (...names) => packagesOf("tests/system", ...names);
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
