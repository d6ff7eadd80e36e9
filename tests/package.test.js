import { createRequire } from "node:module";
import path from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { manifest, packagesOf, packedProject } from "./hosts/support/packed.js";
import { cliIn, nodeIn, succeeded } from "./hosts/support/processes.js";
import { CORRECTED, MISTAKEN } from "./hosts/support/programs.js";
import { tsconfig } from "./hosts/support/snippets.js";
import { compilers, read, root, writeFiles } from "./support/project.js";

const require = createRequire(import.meta.url);
const entries = Object.entries(manifest.exports).filter(([, entry]) => entry.import);
const entriesIn = (folder) => entries.filter(([, entry]) => entry.import.default.includes(folder));
const FACTORIES = ["vite", "rollup", "rolldown", "esbuild", "webpack", "rspack", "bun"];

/** What these entries load in either format: our files, and the names of other modules. */
async function reachOf(chosen) {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: chosen.flatMap(([name, entry]) =>
      Object.entries(entry).map(([kind, { default: file }]) => ({ in: file, out: name + kind })),
    ),
    outdir: "unwritten",
    platform: "node",
    packages: "external",
    format: "esm",
    ignoreAnnotations: true,
    bundle: true,
    metafile: true,
    write: false,
  });
  const imports = Object.values(metafile.inputs).flatMap((input) => input.imports);
  const modules = imports.filter(({ external }) => external).map((each) => each.path);
  return { files: Object.keys(metafile.inputs), modules: [...new Set(modules)] };
}

test("the runtime loads only its own files, and evaluates no text", async () => {
  const portable = entriesIn("/runtime/").filter(([name]) => !["./koffi", "./node"].includes(name));
  const { files, modules } = await reachOf(portable);
  expect(modules).toEqual([]);
  expect(files.filter((file) => !file.startsWith("dist/runtime/"))).toEqual([]);
  expect(files.filter((file) => /\b(eval|Function)\s*\(/.test(read(file)))).toEqual([]);
  expect(files).toContain("dist/runtime/core/guard.cjs");
});

test("the transformer never loads the runtime", async () => {
  const { files, modules } = await reachOf(entriesIn("/transformer/"));
  expect(files.filter((file) => !file.startsWith("dist/transformer/"))).toEqual([]);
  expect(modules.filter((name) => name.startsWith("pin-init"))).toEqual([]);
  expect(modules).toContain("magic-string");
});

test.each([...FACTORIES, "loader", "transformer", "jest"])(
  "pin-init/%s is one value, imported or required",
  async (name) => {
    const imported = await import(path.join(root, manifest.exports[`./${name}`].import.default));
    const required = require(`pin-init/${name}`);
    expect(Object.keys(imported)).toEqual(["default"]);
    expect(typeof required).toBe(typeof imported.default);
    expect(Object.keys(required)).toEqual(name === "jest" ? ["createTransformer"] : []);
  },
);

test("pin-init/expand works when required", () => {
  const { expand, ...others } = require("pin-init/expand");
  expect(expand(CORRECTED, "a.ts").code).toContain("pin-init/internal");
  expect(others).toEqual({});
});

describe.each(Object.keys(compilers))("under TypeScript %s", (version) => {
  test("the entries have types that fit their hosts, with no other package", async () => {
    const lines = FACTORIES.map((name) => `${name}({ sources: ["a"], optimize: false });`);
    const body = `${lines.join("\n")}\n// @ts-expect-error\nvite({ source: [] });`;
    const project = packedProject(
      {
        "tsconfig.json": tsconfig({ noEmit: true, types: [], lib: ["es2022", "dom"] }),
        "src/a.cts":
          FACTORIES.map((name) => `import ${name} = require("pin-init/${name}");`).join("") + body,
        "src/b.mts":
          FACTORIES.map((name) => `import ${name} from "pin-init/${name}";`).join("") + body,
        "src/c.mts": `${entriesIn("/transformer/")
          .map(([name]) => `import "pin-init${name.slice(1)}";`)
          .join("")}
          import plugin from "pin-init/esbuild";
          export const fits: import("esbuild").Plugin = plugin();`,
      },
      packagesOf(".", "esbuild"),
    );
    await succeeded(nodeIn(project, compilers[version]));
  });
});

test("a library that is published expanded needs no transformer in the application", async () => {
  const project = packedProject({
    "tsconfig.json": tsconfig({
      declaration: true,
      outDir: "node_modules/lib",
      skipLibCheck: true,
    }),
    "node_modules/lib/package.json": { type: "module", exports: "./index.js" },
    "src/index.ts": `import { PinData, from, pinInit } from "pin-init";
      export class Door extends PinData<{ readonly lock: Disposable }> {
        static new = (lock: Disposable) => pinInit(Door, { lock: from(lock) });
      }`,
  });
  await succeeded(nodeIn(project, compilers[7]));
  await succeeded(cliIn(project, "expand", "--write", "node_modules/lib"));
  writeFiles(project, {
    "tsconfig.json": tsconfig({ plugins: undefined, skipLibCheck: true }),
    "src/index.ts": `import { stackPinInit } from "pin-init";
      import { Door } from "lib";
      using door = stackPinInit(Door.new({ [Symbol.dispose]: () => console.log("closed") }));
      console.log(door instanceof Door);`,
  });
  await succeeded(nodeIn(project, compilers[7]));
  expect((await nodeIn(project, "dist/index.js")).output).toBe("true\nclosed\n");
});

test("hosts leave node_modules alone", async () => {
  const project = packedProject({
    "node_modules/lib/index.mjs": MISTAKEN.replace(/<\{.*\}>/, ""),
    "main.js": 'import "lib/index.mjs";',
  });
  const { output } = await nodeIn(project, "--import", "pin-init/register", "main.js");
  expect(output).toContain("this file was not transformed");
});
