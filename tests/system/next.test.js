import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { SOURCES, appFiles, appFixtures } from "../hosts/support/app.js";
import { configuration } from "../hosts/support/host.js";
import { packedProject } from "../hosts/support/packed.js";
import { nodeIn, succeeded } from "../hosts/support/processes.js";
import { CORRECTED, MISTAKEN, expectMistakeReported } from "../hosts/support/programs.js";
import { documentedFiles, edited } from "../hosts/support/snippets.js";
import { expectAllPassed } from "../support/cases.js";
import { read } from "../support/project.js";
import { installed } from "./support/tools.js";

// The page is rendered during the build. It shows what src/main.ts prints, and a client component.
const PAGES = {
  "app/layout.js": "export default ({ children }) => <html><body>{children}</body></html>;",
  "app/page.js": `import { writeFileSync } from "node:fs";
    import Client from "../src/client";
    export default async function Page() {
      const { log } = console;
      const printed = new Promise((resolve) => (console.log = resolve));
      await import("../src/main");
      writeFileSync("printed", String(await printed));
      console.log = log;
      return <Client />;
    }`,
  "src/client.tsx": `"use client";
    ${edited(CORRECTED, "console.log(pair.first)", "export default () => <p>{`first=${pair.first}`}</p>")}`,
};

// What the page says to do for `sources`.
const turbopackWithSources = edited(
  edited(
    documentedFiles("Next.js with Turbopack")["next.config.js"],
    ", { content: /pin-init/ }",
    "",
  ),
  '"pin-init/loader"',
  `{ loader: $&, options: ${JSON.stringify({ sources: SOURCES })} }`,
);

describe.each([
  ["Next.js with Turbopack", [], turbopackWithSources],
  ["Next.js with webpack", ["--webpack"], configuration("Next.js with webpack")["next.config.js"]],
])("%s", (heading, flags, withSources) => {
  async function build(config, sources) {
    // Next.js takes imports with no extension, and its root has to hold the linked packages.
    // The fixtures read the names of classes, which optimizations change.
    const bare = Object.entries(sources).map(([name, text]) => [
      name,
      text.replace(/(from "\.[^"]*)\.js"/g, '$1"'),
    ]);
    const settings =
      'outputFileTracingRoot: "/", experimental: { cpus: 1, turbopackMinify: false },';
    const rooted = edited(config, "export default {", `$& ${settings}`).replace(
      "return config;",
      "Object.assign(config.optimization, { minimize: false, concatenateModules: false }); $&",
    );
    const files = { ...PAGES, ...Object.fromEntries(bare), "next.config.js": rooted };
    const project = packedProject(files, installed("next", "react", "react-dom"));
    return {
      project,
      ...(await nodeIn(project, "node_modules/next/dist/bin/next", "build", ...flags)),
    };
  }

  test("the fixtures pass on the server, and the browser gets expanded code", async () => {
    const { project } = await succeeded(
      build(withSources, appFiles(["module.mts", "common.cts", "directive.ts"])),
    );
    expectAllPassed({ status: 0, stdout: read(project, "printed") }, appFixtures);
    expect(read(project, ".next/server/app/index.html")).toContain("first=1");
    const folder = path.join(project, ".next/static");
    const scripts = fs
      .readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith(".js"));
    const client = scripts
      .map((name) => read(folder, name))
      .find((text) => text.includes("first=$"));
    expect(client).toMatch(/\.second ?= ?2/);
  });

  test("a macro error fails the build", async () => {
    const config = documentedFiles(heading)["next.config.js"];
    expectMistakeReported(await build(config, { "src/main.ts": MISTAKEN }));
  });
});
