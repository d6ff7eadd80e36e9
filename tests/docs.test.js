import fs from "node:fs";
import path from "node:path";
import { expand } from "pin-init/expand";
import { format, resolveConfig } from "prettier";
import { describe, expect, test } from "vitest";
import { CATALOGUE } from "../transformer/diagnostics/catalogue.ts";
import { outputs } from "./support/outputs.js";
import { compilers, fixturesIn, linkedProject, node, read, root } from "./support/project.js";

const markdownIn = (folder) =>
  fs
    .readdirSync(path.join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `${folder}/${name}`);
const pages = ["README.md", "CONTRIBUTING.md", ...markdownIn("docs"), ...markdownIn("examples")];
// The tests of each host run the snippets of these.
const aboutHosts = new Set(["docs/setup.md", "docs/cli.md"]);

const blocks = pages
  .filter((page) => !aboutHosts.has(page))
  .flatMap((page) =>
    [...read(page).matchAll(/^```(.*)\n([^]*?)^```/gm)].map(([, info, code], index) => ({
      name: `${page.replaceAll(/\W/g, "-")}-${index}`,
      page,
      info,
      code,
    })),
  );

describe("code in the docs", () => {
  test("type-checks, and has no macro error", async () => {
    const checked = blocks.filter(({ info }) => info === "ts" || info === "ts check");
    const files = Object.fromEntries(checked.map(({ name, code }) => [`${name}.ts`, code]));
    const { compilerOptions } = JSON.parse(read("fixtures/tsconfig.json"));
    const options = { ...compilerOptions, skipLibCheck: true, moduleDetection: "force" };
    const tsconfig = { compilerOptions: options };
    const project = linkedProject({ ...files, "tsconfig.json": tsconfig }, [
      "@types/node",
      "koffi",
    ]);
    expect(await node([compilers[7]], project)).toMatchObject({ output: "", status: 0 });
    expect(checked.flatMap(({ name, code }) => expand(code, `${name}.ts`).diagnostics)).toEqual([]);
  });

  const runnable = blocks.flatMap((block, index) =>
    block.info === "ts" ? [[block.name, block.code, blocks[index + 1]]] : [],
  );
  test.each(runnable)("%s runs", async (name, code, next) => {
    const files = { "main.js": outputs.text(code, `${name}.ts`), "app.json": {} };
    const project = linkedProject(files, ["koffi"]);
    const { stdout, stderr, status } = await node(["main.js"], project);
    expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
    if (next?.info === "text output") expect(stdout).toBe(next.code);
  });

  test.each(blocks.filter(({ info }) => info.startsWith("ts excerpt")))(
    "$name is in the source beside its page, or in the folder that it names",
    ({ page, info, code }) => {
      const folder = path.join(root, info.split(" ")[2] ?? path.dirname(page));
      const sources = fs.readdirSync(folder).filter((name) => name.endsWith(".ts"));
      const unindented = (text) => text.replaceAll(/^ +/gm, "");
      const all = sources.map((name) => read(folder, name)).join("");
      expect(unindented(all)).toContain(unindented(code));
    },
  );

  test("the annotated expansion is the real one", () => {
    const index = blocks.findIndex(({ info }) => info === "ts expansion");
    const { code } = expand(blocks[index - 1].code, "foo.ts", { optimize: false });
    expect(blocks[index].code.replaceAll(/^ *\/\/.*\n/gm, "")).toBe(code);
  });
});

test.each(pages)("the links in %s lead somewhere", (page) => {
  const anchorsOf = (file) =>
    [...read(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replaceAll(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const prose = read(page).replaceAll(/^```[^]*?^```|`.*?`/gm, "");
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, target, anchor]) => {
      const file = target ? path.join(root, path.dirname(page), target) : path.join(root, page);
      return !fs.existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("docs/diagnostics.md is generated from the catalogue", async () => {
  const cell = (text) => text.replaceAll("{subject}", "…").replaceAll(/[_[<]/g, "\\$&");
  const sections = Object.entries(CATALOGUE).map(([name, { code, rule, cases }]) => {
    const example = fixturesIn("macro-errors")
      .filter((file) => path.basename(file).split(/[_.]/)[0] === name)
      .toSorted((first, second) => first.length - second.length)[0];
    const rows = Object.values(cases).map(({ problem, fix }) =>
      [problem, fix]
        .map((text) =>
          text
            .split("`")
            .map((part, index) => (index % 2 ? part.replaceAll("{subject}", "…") : cell(part)))
            .join("`"),
        )
        .join(" | "),
    );
    return [
      `## ${name}`,
      `Error ${code}. ${rule}`,
      example && `\`\`\`ts error\n${read(example).replaceAll(/^import .*\n+/gm, "")}\`\`\``,
      ["Problem | Fix", "--- | ---", ...rows].join("\n"),
    ];
  });
  const page = [
    "# Diagnostics",
    "<!-- Generated from transformer/diagnostics/catalogue.ts by `npm test -- --update`. -->",
    "The transformer reports all of a file's errors in one pass. It checks `missing-field`, " +
      "`unknown-field` and `not-pin-data` where the class is declared in the same file; elsewhere " +
      "the types catch them. `read-before-init` does not look into methods, or callbacks other than " +
      "`run` steps. `needs-using` applies to TypeScript sources only.",
    ...sections.flat().filter(Boolean),
  ].join("\n\n");
  const filepath = path.join(root, "docs/diagnostics.md");
  const options = { ...(await resolveConfig(filepath)), filepath };
  await expect(await format(page, options)).toMatchFileSnapshot(filepath);
});
