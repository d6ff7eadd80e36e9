import path from "node:path";
import { expect, test } from "vitest";
import { configuration, inTurn, testHost } from "../hosts/support/host.js";
import { packedProject } from "../hosts/support/packed.js";
import { runIn, succeeded } from "../hosts/support/processes.js";
import { CORRECTED } from "../hosts/support/programs.js";

const BUN = path.join(import.meta.dirname, "node_modules/.bin/bun");
const bun = (project, ...args) => runIn(project, BUN, ["--no-install", ...args]);
const { "build.js": build, ...preloading } = configuration("Bun");

// Bun takes no source map from a plugin.
testHost("Bun", {
  files: preloading,
  readsMaps: false,
  run: (project) => bun(project, "src/main.ts"),
});

testHost("Bun.build", {
  files: { "build.js": build },
  readsMaps: false,
  run: (project) =>
    inTurn(
      () => bun(project, "build.js"),
      () => bun(project, "dist/main.js"),
    ),
});

test("bun test runs macros", async () => {
  const check =
    'import { expect, test } from "bun:test"; test("a", () => expect(pair.first).toBe(1));';
  const project = packedProject({ ...preloading, "pair.test.ts": CORRECTED + check });
  expect((await succeeded(runIn(project, BUN, ["test"]))).output).toContain("1 pass");
});
