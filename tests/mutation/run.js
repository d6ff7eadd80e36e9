// `npm run test:mutation [-- FILE…]`: Stryker on the built runtime, in which each file is one source file.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { nodeRelease } from "../../scripts/node-releases.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const root = path.join(here, "../..");
const work = path.join(root, ".scratch/mutation");
const node = nodeRelease(24);
// This folder is a package of its own, so the name resolves only from the root.
const pinInit = createRequire(path.join(root, "package.json"))("pin-init/esbuild");
const given = process.argv.slice(2);
const mutate = (given.length > 0 ? given : ["core/*", "async/*", "homes/*"]).map(
  (name) => `dist/runtime/${name}.js`,
);

const filesIn = (folder, pattern) =>
  fs
    .readdirSync(path.join(root, folder))
    .filter((name) => pattern.test(name))
    .map((name) => path.join(root, folder, name));
const caseFiles = [
  ...filesIn("fixtures/behaviour", /\.ts$/),
  ...filesIn("fixtures/codegen", /^[^.]+\.ts$/),
  ...filesIn("fixtures/released/1/optimized", /\.js$/),
  ...filesIn("tests/lifetimes", /\.cases\.js$/),
];

fs.rmSync(work, { recursive: true, force: true });
fs.cpSync(path.join(root, "dist/runtime"), path.join(work, "dist/runtime"), {
  recursive: true,
  filter: (file) => !file.endsWith(".cjs"),
});
fs.copyFileSync(path.join(root, "package.json"), path.join(work, "package.json"));
await build({
  stdin: {
    resolveDir: here,
    contents: `import { runSuite } from "./suite.js";
      ${caseFiles.map((file, index) => `import cases${index} from ${JSON.stringify(file)};`).join("\n")}
      await runSuite([${caseFiles.map((_, index) => `cases${index}`)}]);`,
  },
  outfile: path.join(work, "suite.js"),
  bundle: true,
  format: "esm",
  platform: "node",
  external: ["pin-init"],
  plugins: [
    pinInit(),
    {
      name: "one-support",
      setup: ({ onResolve }) =>
        onResolve({ filter: /\/support\.js$/ }, () => ({
          path: path.join(root, "fixtures/support.ts"),
        })),
    },
  ],
});

const config = {
  mutate,
  // Only the wording of a message would change, or a key that copies of the package agree on.
  mutator: { excludedMutations: ["StringLiteral"] },
  commandRunner: {
    command: `DEPTH=3000 NO_SHRINK=1 ${JSON.stringify(node)} --max-old-space-size=512 suite.js`,
  },
  reporters: ["clear-text", "json"],
  clearTextReporter: { allowColor: false },
  concurrency: 2,
  timeoutMS: 3000,
  checkers: [],
  disableTypeChecks: false,
};
fs.writeFileSync(path.join(work, "stryker.conf.json"), JSON.stringify(config));
const stryker = path.join(here, "node_modules/@stryker-mutator/core/bin/stryker.js");
process.exitCode = spawnSync(node, [stryker, "run"], { cwd: work, stdio: "inherit" }).status ?? 1;
