import { expect, test } from "vitest";
import { buildThenRun, configuration, testHost } from "./support/host.js";
import { packagesOf, packedProject } from "./support/packed.js";
import { CORRECTED } from "./support/programs.js";
import { edited } from "./support/snippets.js";

const packages = packagesOf(".", "esbuild");
const files = configuration("esbuild");
const run = buildThenRun(["build.js"]);

testHost("esbuild", { files, packages, run });

for (const extension of ["js", "cjs"]) {
  testHost(`tsup, for .${extension},`, {
    files: {
      ...configuration("tsup"),
      // With nothing in `dependencies`, tsup bundles the runtime too.
      "package.json": { type: "module" },
    },
    packages: packagesOf(".", "tsup", "typescript"),
    run: buildThenRun(["node_modules/tsup/dist/cli-default.js"], `dist/main.${extension}`),
  });
}

test("the loader that the user chose for an extension is kept", async () => {
  const options = 'loader: { ".js": "jsx" }, jsxFactory: "String", $&';
  const project = packedProject(
    {
      "build.js": edited(files["build.js"], "plugins:", options),
      "src/main.ts": 'import "./view.js";',
      "src/view.js": `${edited(CORRECTED, /<\{.*\}>/, "")}console.log(<b />);`,
    },
    packages,
  );
  expect((await run(project)).output).toBe("1\nb\n");
});
