// The tests of what Vite builds apart from its main build, for one version of Vite.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { buildThenRun, testHost } from "./host.js";
import { link, packedProject } from "./packed.js";
import { nodeIn, succeeded } from "./processes.js";
import { CORRECTED, MISTAKEN, THROUGH_BARREL, expectMistakeReported } from "./programs.js";
import { edited } from "./snippets.js";

export const VITE = "node_modules/vite/bin/vite.js";
export const BUILD = ["build", "--sourcemap", "--ssr", "src/main.ts"];

const worker = (file) => `new Worker(new URL("./${file}", import.meta.url), { type: "module" });`;

export function testVite(files, packages, without = []) {
  testHost("vite build", { files, packages, without, run: buildThenRun([VITE, ...BUILD]) });

  const withWorkers = (sources) =>
    packedProject(
      {
        ...files,
        "index.html": '<script type="module" src="./page.ts"></script>',
        "page.ts": worker("outer.ts"),
        "outer.ts": worker("src/main.ts"),
        ...sources,
      },
      packages,
    );

  test("a web worker is expanded, also one that a worker starts", async () => {
    const project = withWorkers(THROUGH_BARREL);
    await succeeded(nodeIn(project, VITE, "build"));
    const built = fs.readdirSync(path.join(project, "dist/assets"));
    const main = built.find((name) => name.startsWith("main"));
    expect((await nodeIn(project, `dist/assets/${main}`)).output).toBe("1\n");
  });

  test("an error in a web worker fails the build", async () => {
    expectMistakeReported(await nodeIn(withWorkers({ "src/main.ts": MISTAKEN }), VITE, "build"));
  });

  function withLinkedPackage(settings) {
    const project = packedProject(
      {
        "vite.config.js": edited(files["vite.config.js"], "plugins:", `${settings}, $&`),
        "linked/package.json": { name: "linked", type: "module", exports: "./index.ts" },
        "linked/index.ts": CORRECTED,
        "src/main.ts": 'import "linked";',
      },
      packages,
    );
    link(project, "linked", path.join(project, "linked"));
    return project;
  }

  test("a linked package in optimizeDeps.include is expanded", async () => {
    const project = withLinkedPackage('optimizeDeps: { include: ["linked"] }');
    await succeeded(nodeIn(project, VITE, "optimize"));
    expect((await nodeIn(project, "node_modules/.vite/deps/linked.js")).output).toBe("1\n");
  });

  test("and so is one behind a link that is preserved", async () => {
    const project = withLinkedPackage(
      "resolve: { preserveSymlinks: true }, ssr: { noExternal: true }",
    );
    expect((await buildThenRun([VITE, ...BUILD])(project)).output).toBe("1\n");
  });
}
