import path from "node:path";
import { expect, test } from "vitest";
import { packagesOf, packedProject, tarball } from "../hosts/support/packed.js";
import { cliOf, nodeIn, runIn, succeeded } from "../hosts/support/processes.js";
import { MISTAKEN } from "../hosts/support/programs.js";
import { tsconfig } from "../hosts/support/snippets.js";
import { compilers, emptyProject } from "../support/project.js";

const lint = (tool, ...args) =>
  succeeded(
    nodeIn(emptyProject(), path.join(import.meta.dirname, "node_modules/.bin", tool), ...args),
  );

test("publint finds nothing", async () => {
  expect((await lint("publint", "--strict", tarball())).output).toContain("All good!");
});

test("are-the-types-wrong finds nothing", async () => {
  await lint("attw", "--no-definitely-typed", tarball());
});

test("each plugin has the type that its bundler asks for", async () => {
  const hosts = {
    vite: ["vite", "Plugin"],
    rollup: ["rollup", "Plugin"],
    rolldown: ["rolldown", "Plugin"],
    webpack: ["webpack", "WebpackPluginInstance"],
    rspack: ["@rspack/core", "RspackPluginInstance"],
  };
  const lines = Object.entries(hosts).map(
    ([name, [module, type]]) => `import ${name} from "pin-init/${name}";
      ${name}() satisfies import("${module}").${type};`,
  );
  const project = packedProject(
    {
      "tsconfig.json": tsconfig({ noEmit: true, skipLibCheck: true }),
      "src/a.ts": lines.join("\n"),
    },
    packagesOf("tests/system", ...Object.values(hosts).map(([module]) => module)),
  );
  await succeeded(nodeIn(project, compilers[7]));
});

test.each([
  [undefined, true],
  ["1", false],
])("on a terminal, NO_COLOR=%s gives colour: %s", async (NO_COLOR, coloured) => {
  const project = packedProject({ "main.ts": MISTAKEN });
  const command = `"${process.execPath}" "${cliOf(project)}" expand main.ts`;
  const env = { NO_COLOR, CI: undefined, TERM: "xterm" };
  const { output } = await runIn(project, "script", ["-qc", command, "/dev/null"], env);
  expect(output).toContain("[read-before-init]");
  expect(
    output
      .split("\n")
      .find((line) => line.includes("^"))
      .includes("\u001B["),
  ).toBe(coloured);
});
