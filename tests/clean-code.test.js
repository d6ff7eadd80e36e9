// What we show to users passes `pin-init check --strict` and typescript-eslint's typed rules.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { linkedProject, node, read, root } from "./support/project.js";

const filesIn = (folder, pattern) =>
  fs
    .readdirSync(path.join(root, folder), { recursive: true })
    .filter((name) => pattern.test(name) && !name.includes("node_modules"))
    .map((name) => `${folder}/${name}`);

// The blocks of these two are the configuration of other tools.
const aboutHosts = new Set(["docs/setup.md", "docs/cli.md"]);
const snippets = ["README.md", ...filesIn("docs", /\.md$/), ...filesIn("examples", /\.md$/)]
  .filter((page) => !aboutHosts.has(page))
  .flatMap((page) => {
    const text = read(page);
    return [...text.matchAll(/^```ts(?: check)?\n([^]*?)^```/gm)].map((block) => {
      // Padded, so that a line number is that of the page.
      const line = text.slice(0, block.index).split("\n").length;
      return [`snippets/${page}-${line}.ts`, `${"\n".repeat(line)}${block[1]}`];
    });
  });

const base = JSON.parse(read("tsconfig.json"));
const { compilerOptions } = JSON.parse(read("fixtures/tsconfig.json"));
const { devDependencies } = JSON.parse(read("package.json"));
const project = linkedProject(
  {
    ...Object.fromEntries(snippets),
    ...Object.fromEntries(filesIn("examples", /\.ts$/).map((file) => [file, read(file)])),
    "tsconfig.json": {
      ...base,
      include: [],
      references: [{ path: "examples" }, { path: "snippets" }],
    },
    "examples/tsconfig.json": read("examples/tsconfig.json"),
    "snippets/tsconfig.json": {
      compilerOptions: { ...compilerOptions, skipLibCheck: true, moduleDetection: "force" },
    },
    "eslint.config.js": `import tseslint from "typescript-eslint";
      export default [
        ...tseslint.configs.recommendedTypeChecked,
        { languageOptions: { parserOptions: { projectService: true } } },
      ];`,
  },
  Object.keys(devDependencies),
);

test("the docs and the examples have no warning", async () => {
  const cli = path.join(root, "dist/transformer/cli/main.js");
  const { output, status } = await node([cli, "check", "--strict"], project);
  expect(output).toMatch(/^Found no errors in \d{2,} files/);
  expect(status).toBe(0);
});

test("the docs and the examples pass recommendedTypeChecked", async () => {
  const eslint = "node_modules/eslint/bin/eslint.js";
  const { stdout } = await node([eslint, "--format", "json", "snippets", "examples"], project);
  const results = JSON.parse(stdout);
  const problems = results.flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, ruleId, message }) =>
        `${path.relative(project, filePath)}:${line} ${ruleId}: ${message}`,
    ),
  );
  expect(problems).toEqual([]);
  expect(results.length).toBeGreaterThan(snippets.length);
});
