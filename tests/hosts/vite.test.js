import path from "node:path";
import { TraceMap, generatedPositionFor } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { read, writeFiles } from "../support/project.js";
import { configuration, testHost } from "./support/host.js";
import { link, packagesOf, packedProject } from "./support/packed.js";
import { nodeIn, startNode } from "./support/processes.js";
import { CORRECTED, MISTAKEN, THROUGH_BARREL, THROWING, THROWN_AT } from "./support/programs.js";
import { edited } from "./support/snippets.js";
import { BUILD, VITE, testVite } from "./support/vite.js";

const files = configuration("Vite");
const packages = packagesOf(".", "vite", "vitest");

testVite(files, packages);

testHost("Vitest", {
  // Vite compiles no .cts file outside a build.
  without: ["common.cts"],
  packages,
  files: {
    ...files,
    // Writes what the program prints to a file, apart from Vitest's own output.
    "main.test.js": `import { writeFileSync } from "node:fs";
      import { test } from "vitest";
      test("main", { timeout: 150000 }, async () => {
        const printed = new Promise((resolve) => (console.log = resolve));
        await import("./src/main.ts");
        writeFileSync("printed", String(await printed));
      });`,
  },
  async run(project) {
    const result = await nodeIn(project, "node_modules/vitest/vitest.mjs", "run");
    if (result.status !== 0) return result;
    const stdout = read(project, "printed");
    return { status: 0, stdout, output: stdout };
  },
});

test("paths in `sources` start from Vite's root, not from the working folder", async () => {
  const project = packedProject({ ...files, ...THROUGH_BARREL }, packages);
  const built = await nodeIn(path.dirname(project), path.join(project, VITE), ...BUILD, project);
  expect((await nodeIn(project, "dist/main.js")).output, built.output).toBe("1\n");
});

test("a linked package that is bundled for the server is expanded", async () => {
  const ssr =
    'ssr: { noExternal: true, optimizeDeps: { include: ["linked"], exclude: ["pin-init"] } }, $&';
  const project = packedProject(
    {
      "vite.config.js": edited(files["vite.config.js"], "plugins:", ssr),
      "linked/package.json": { name: "linked", type: "module", exports: "./index.ts" },
      "linked/index.ts": CORRECTED,
      "src/main.ts": 'import "linked";',
      "serve.js": `import { createServer } from "vite";
        const server = await createServer({ server: { middlewareMode: true, ws: false }, logLevel: "error" });
        await server.ssrLoadModule("/src/main.ts");
        await server.close();`,
    },
    packages,
  );
  link(project, "linked", path.join(project, "linked"));
  expect((await nodeIn(project, "serve.js")).output).toBe("1\n");
  expect(read(project, "node_modules/.vite/deps_ssr/linked.js")).toContain("pin-init/internal");
});

test("the dev server expands, reports an edit that is wrong, and recovers", async () => {
  const project = packedProject({ ...files, "src/main.ts": THROWING }, packages);
  const server = startNode(project, VITE, "--host", "127.0.0.1", "--port", "0");
  const [origin] = /http:\S+\//.exec(await server.until(/http:\S+\/\n/));
  const served = async () => (await fetch(`${origin}src/main.ts`)).text();
  // Saves again at each try, since the watcher may not have started at the first.
  const afterSaving = (source) =>
    expect.poll(() => (writeFiles(project, { "src/main.ts": source }), pause().then(served)), {
      timeout: 150_000,
    });
  const pause = () => new Promise((resolve) => setTimeout(resolve, 200));

  // Bundled before any request, or the first page would be reloaded for it.
  const dependencies = () => read(project, "node_modules/.vite/deps/_metadata.json");
  await expect.poll(dependencies, { timeout: 150_000 }).toContain("pin-init/internal");

  // A debugger sets a breakpoint by mapping the user's position to the served one.
  const code = await served();
  const map = new TraceMap(atob(/base64,(.*)\s*$/.exec(code)[1]));
  const at = { source: "main.ts", line: THROWN_AT.line, column: THROWN_AT.column - 1 };
  const { line, column } = generatedPositionFor(map, at);
  expect(code.split("\n")[line - 1].slice(column)).toMatch(/^(\/\*.*\*\/ )?new Error\("here"\)/);

  await afterSaving(MISTAKEN).toContain("[read-before-init]");
  await afterSaving(CORRECTED).toMatch(/pin-init_internal[^]*console\.log\(pair\.first\)/);
});
