import path from "node:path";
import { expect, test } from "vitest";
import { buildThenRun, configuration, testHost } from "./support/host.js";
import { packagesOf, packedProject } from "./support/packed.js";
import { nodeIn, succeeded } from "./support/processes.js";
import { CORRECTED, THROUGH_BARREL } from "./support/programs.js";
import { edited } from "./support/snippets.js";

const packages = packagesOf(".", "esbuild");
const files = configuration("esbuild");
const run = buildThenRun(["build.js"]);

testHost("esbuild", { files, packages, run });

for (const extension of ["js", "cjs"]) {
  testHost(`tsup, for .${extension},`, {
    files: configuration("tsup"),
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

test("paths in `sources` start from absWorkingDir", async () => {
  const build = edited(files["build.js"], "plugins:", "absWorkingDir: import.meta.dirname, $&");
  const project = packedProject({ "build.js": build, ...THROUGH_BARREL }, packages);
  await succeeded(nodeIn(path.dirname(project), path.join(project, "build.js")));
  expect((await nodeIn(project, "dist/main.js")).output).toBe("1\n");
});

test("the stdin option is expanded", async () => {
  const stdin = JSON.stringify({ contents: CORRECTED, loader: "ts", resolveDir: "." });
  const build = edited(files["build.js"], /entryPoints:.*/, `stdin: ${stdin},`);
  const project = packedProject({ "build.js": build }, packages);
  expect((await buildThenRun(["build.js"], "dist/stdin.js")(project)).output).toBe("1\n");
});

test.each([true, false])(
  "a file that another plugin takes fails the build (bundle: %s)",
  async (bundle) => {
    const load = '({ path }) => ({ contents: readFileSync(path), loader: "ts" })';
    const other = `{ name: "other", setup: (build) => build.onLoad({ filter: /main/ }, ${load}) }`;
    const build = edited(files["build.js"], "plugins: [", `bundle: ${bundle}, $&${other}, `);
    const project = packedProject(
      { "build.js": `import { readFileSync } from "node:fs";${build}`, "src/main.ts": CORRECTED },
      packages,
    );
    const { status, output } = await nodeIn(project, "build.js");
    expect(status).toBe(1);
    expect(output).toContain("Another plugin loaded src/main.ts");
  },
);
