import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { packedProject } from "./hosts/support/packed.js";
import { cliIn, nodeIn, succeeded } from "./hosts/support/processes.js";
import { CORRECTED, MISTAKEN } from "./hosts/support/programs.js";
import { read } from "./support/project.js";

const withoutTypes = (source) => source.replace(/<\{.*\}>/, "");
const GOOD = withoutTypes(CORRECTED);
const MAP = {
  version: 3,
  file: "a.js",
  sources: ["../src/a.ts"],
  names: [],
  mappings: "AAAA;;;;AAIA",
};
const linked = (url) => `${GOOD}//# sourceMappingURL=${url}`;
const write = (project, ...more) => cliIn(project, "expand", "--write", "dist", ...more);

/** Every file of dist/, with its inode, which an atomic write replaces. */
function stateOf(project) {
  const folder = path.join(project, "dist");
  return fs.readdirSync(folder).map((name) => {
    const { ino, mode } = fs.statSync(path.join(folder, name));
    return { name, ino, mode, text: read(folder, name) };
  });
}

test("it replaces only files with macros, keeps their mode, and can be run twice", async () => {
  const project = packedProject({ "dist/a.js": `#!/usr/bin/env node\n${GOOD}`, "dist/b.js": "1;" });
  fs.chmodSync(path.join(project, "dist/a.js"), 0o755);
  const [a, b] = stateOf(project);
  expect((await write(project)).output).toBe("Expanded 1 of 2 files.\n");
  const after = stateOf(project);
  expect(after).toEqual([{ ...a, ino: expect.any(Number), text: expect.any(String) }, b]);
  expect(after[0].ino).not.toBe(a.ino);
  expect((await nodeIn(project, "dist/a.js")).output).toBe("1\n");
  expect((await write(project)).output).toBe("Expanded 0 of 2 files.\n");
  expect(stateOf(project)).toEqual(after);
});

test.each([
  [
    "a macro error",
    { "dist/z.js": withoutTypes(MISTAKEN) },
    1,
    /z\.js:5:60[^]*No file was changed/,
  ],
  ["a syntax error with no macro", { "dist/z.js": "// pin-init\n)" }, 1, /\[syntax-error\]/],
  ["a syntax error", { "dist/z.js": `${GOOD})` }, 1, /\[syntax-error\]/],
  [
    "a broken map",
    { "dist/z.js": linked("z.js.map"), "dist/z.js.map": "{" },
    2,
    /map of dist.z\.js is not valid/,
  ],
  ["a map of nothing", { "dist/z.js": linked("z.js.map"), "dist/z.js.map": "{}" }, 2, /not valid/],
  ["a legacy code page", { "dist/z.js": Buffer.from(`${GOOD}"é"`, "latin1") }, 2, /not UTF-8/],
])("%s in one file leaves every file as it was", async (_, files, status, message) => {
  const project = packedProject({ "dist/a.js": GOOD, ...files });
  const before = stateOf(project);
  expect(await write(project)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(stateOf(project)).toEqual(before);
});

test("it searches every folder named, but not node_modules or links", async () => {
  const changed = ["dist/.hidden/a.mjs", "dist/[id]/a.js", "out (2)/a.js"];
  const kept = ["dist/node_modules/a.js", "dist/a.d.ts", "elsewhere/a.js"];
  const project = packedProject(
    Object.fromEntries([...changed, ...kept].map((name) => [name, GOOD])),
  );
  fs.symlinkSync("../elsewhere", path.join(project, "dist/link"));
  await succeeded(write(project, "out (2)", "./dist/"));
  expect([...changed, ...kept].filter((name) => read(project, name) !== GOOD)).toEqual(changed);
});

test.each([
  ["an encoded name", "my%20map.json", "dist/my map.json"],
  ["a mapRoot", "https://example.com/maps/a.js.map", "dist/a.js.map"],
])("a map is found through %s", async (_, url, name) => {
  const project = packedProject({ "dist/a.js": linked(url), [name]: MAP });
  await succeeded(write(project));
  const { mappings, ...rest } = JSON.parse(read(project, name));
  expect({ ...rest, mappings: MAP.mappings }).toEqual(MAP);
  expect(mappings).not.toBe(MAP.mappings);
  expect(read(project, "dist/a.js").endsWith(url)).toBe(true);
});

test("it keeps every key of a map, and the comments around the map's own", async () => {
  const map = {
    ...MAP,
    sources: ["unused.ts", "a.ts"],
    sourceRoot: "../src/",
    mappings: "ACAA;;;;AAIA",
  };
  Object.assign(map, { debugId: "1-2", x_google_ignoreList: [0], sourcesContent: [null, "a"] });
  const inline = `data:application/json;base64,${btoa(JSON.stringify(map))}`;
  const after = "\r\n//# debugId=1-2\n/* The end. */\n";
  const project = packedProject({
    "dist/a.js": linked("a.js.map") + after,
    "dist/a.js.map": map,
    "dist/b.js": `// ${inline}\n${GOOD}/*# sourceMappingURL=${inline} */${after}`,
  });
  await succeeded(write(project));
  const written = JSON.parse(read(project, "dist/a.js.map"));
  expect({ ...written, mappings: map.mappings }).toEqual(map);
  expect(written.mappings).not.toBe(map.mappings);
  expect(read(project, "dist/a.js").endsWith(`a.js.map${after}`)).toBe(true);

  const [, first, last, rest] = /^\/\/ (\S+)[^]*base64,(\S+) \*\/([^]*)/.exec(
    read(project, "dist/b.js"),
  );
  expect([first, rest]).toEqual([inline, after]);
  expect({ ...JSON.parse(atob(last)), mappings: map.mappings }).toEqual(map);
});

test("a map in sections is read too", async () => {
  const sections = [{ offset: { line: 0, column: 0 }, map: MAP }];
  const project = packedProject({
    "dist/a.js": linked("a.js.map"),
    "dist/a.js.map": { version: 3, sections },
  });
  await succeeded(write(project));
  const written = JSON.parse(read(project, "dist/a.js.map"));
  expect(written).toMatchObject({
    sources: MAP.sources,
    mappings: expect.stringContaining("AAAA"),
  });
  expect(written).not.toHaveProperty("sections");
});

test("a missing map does not stop it, and a byte-order mark stays", async () => {
  const project = packedProject({ "dist/a.js": `\uFEFF${linked("gone.map")}` });
  await succeeded(write(project));
  expect(read(project, "dist/a.js")).toMatch(/^\uFEFFimport \* as __pin/);
});

test.each([
  [{}, [], "Cannot read dist"],
  [{ dist: "" }, [], "dist is not a folder"],
  [{ "dist/a.ts": CORRECTED }, [], "dist has no JavaScript"],
  [{ "dist/a.js": GOOD }, ["--source", "./src/pin.ts"], "Name its output in --source"],
])("a wrong folder or source is refused (%#)", async (files, flags, reason) => {
  const { status, stderr } = await write(packedProject(files), ...flags);
  expect(status).toBe(2);
  expect(stderr).toContain(reason);
});
