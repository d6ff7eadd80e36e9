import fs from "node:fs";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import { beforeAll, describe, expect, test } from "vitest";
import { WARNINGS } from "../transformer/warnings/catalogue.ts";
import { packagesOf, packedProject } from "./hosts/support/packed.js";
import { cliIn, nodeIn } from "./hosts/support/processes.js";
import { compilers, fixturesIn, read, root } from "./support/project.js";

const fixtures = fixturesIn("warnings");
const shared = fs
  .readdirSync(path.join(root, "fixtures/warnings/shared"))
  .map((name) => `fixtures/warnings/shared/${name}`);
const nameOf = (file) => path.basename(file).split(/[_.]/)[0];

/** A comment `// warning: text` says that the next line has a warning with that text. */
const expectedIn = (file) =>
  read(file)
    .split("\n")
    .flatMap((text, index) => {
      const part = /^\s*\/\/ warning: (.*)/.exec(text)?.[1];
      return part
        ? { line: index + 2, name: nameOf(file), message: expect.stringContaining(part) }
        : [];
    });

const page = read("docs/typescript.md");
const eslintConfig = /```js eslint\.config\.js\n([^]*?)```/.exec(page)[1];

let project, checked, warnings;
beforeAll(async () => {
  const { compilerOptions } = JSON.parse(read("fixtures/tsconfig.json"));
  const options = { ...compilerOptions, declaration: false, skipLibCheck: true };
  project = packedProject(
    {
      ...Object.fromEntries([...fixtures, ...shared].map((file) => [file, read(file)])),
      "tsconfig.json": { compilerOptions: options },
      "eslint.config.js": eslintConfig,
    },
    packagesOf(".", "@types/node", "@types/ws", "eslint", "typescript", "typescript-eslint"),
  );
  checked = await cliIn(project, "check");
  const HEADING = /^(\S+):(\d+):(\d+) - warning (\d+): (\[(.*?)\].*)/gm;
  warnings = [...checked.stderr.matchAll(HEADING)].map(
    ([, file, line, column, code, message, name]) => {
      return {
        file,
        line: Number(line),
        column: Number(column),
        code: Number(code),
        message,
        name,
      };
    },
  );
});

describe("pin-init check", () => {
  test("the compiler sees nothing wrong in the fixtures", async () => {
    expect(await nodeIn(project, compilers[7])).toMatchObject({ output: "", status: 0 });
  });

  test.each([...fixtures, ...shared])("%s", (file) => {
    expect(warnings.filter((each) => each.file === file)).toMatchObject(expectedIn(file));
  });

  test("warnings are counted, have a code frame, and leave the exit code at 0", () => {
    expect(checked.stderr).toMatch(/\{ store: new Disk\(\) \}\);\n +\| +\^{10}\n/);
    expect(checked.stderr).toMatch(new RegExp(`\nFound ${warnings.length} warnings.\n$`));
    expect(checked.status).toBe(0);
  });

  test("every case of the catalogue has a fixture", () => {
    const unseen = Object.entries(WARNINGS).flatMap(([name, { code, cases }]) =>
      Object.entries(cases)
        .filter(([, { problem }]) => {
          const parts = problem.split("{subject}");
          return !warnings.some(
            (each) => each.code === code && parts.every((part) => each.message.includes(part)),
          );
        })
        .map(([which]) => `${name} ${which}`),
    );
    expect(unseen).toEqual([]);
  });
});

describe("pin-init/eslint", () => {
  const eslint = (...args) => nodeIn(project, "node_modules/eslint/bin/eslint.js", ...args);

  test("the documented configuration gives the same warnings in ESLint", async () => {
    const { stdout, stderr } = await eslint("--format", "json", "fixtures");
    expect(stderr).toBe("");
    const linted = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
      messages
        .filter(({ ruleId }) => ruleId === "pin-init/check")
        .map(({ line, column, message, messageId, severity }) => {
          const file = path.relative(project, filePath);
          return `${file}:${line}:${column} ${messageId} ${severity} ${message}`;
        }),
    );
    const expected = warnings.map(
      ({ file, line, column, name, message }) => `${file}:${line}:${column} ${name} 1 ${message}`,
    );
    expect(linted.toSorted()).toEqual(expected.toSorted());
  });

  test("with no types it says how to get them, also from CommonJS", async () => {
    fs.writeFileSync(
      path.join(project, "untyped.cjs"),
      `module.exports = [{ plugins: { pin: require("pin-init/eslint") }, rules: { "pin/check": 1 } }];`,
    );
    const { stderr, status } = await eslint("--config", "untyped.cjs", "untyped.cjs");
    expect(stderr).toContain("projectService: true");
    expect(status).toBe(2);
  });
});

test("docs/warnings.md is generated from the catalogue", async () => {
  const sections = Object.entries(WARNINGS).map(([name, { code, rule, cases }]) => {
    const example = read(`fixtures/warnings/${name}.ts`).replaceAll(/^import .*\n+/gm, "");
    const rows = Object.values(cases).map(({ problem, fix }) =>
      `${problem} | ${fix}`.replaceAll("{subject}", "…"),
    );
    return [
      `## ${name}`,
      `Warning ${code}. ${rule}`,
      `\`\`\`ts warning\n${example.replace(/ *\/\/ warning: .*\n/, "")}\`\`\``,
      ["Problem | Fix", "--- | ---", ...rows].join("\n"),
    ];
  });
  const text = [
    "# Warnings",
    "<!-- Generated from transformer/warnings/catalogue.ts by `npm test -- --update`. -->",
    "`pin-init check` and the ESLint rule report these mistakes, which compile. " +
      "[TypeScript](typescript.md#warnings) says how to run and silence them, and what they miss.",
    ...sections.flat(),
  ].join("\n\n");
  const filepath = path.join(root, "docs/warnings.md");
  const options = { ...(await resolveConfig(filepath)), filepath };
  await expect(await format(text, options)).toMatchFileSnapshot(filepath);
});
