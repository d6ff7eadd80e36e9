import path from "node:path";
import { expect, test } from "vitest";
import { packedProject } from "./hosts/support/packed.js";
import { cliIn, cliOf, nodeIn } from "./hosts/support/processes.js";
import { CORRECTED, MISTAKEN, expectMistakeReported } from "./hosts/support/programs.js";
import { tsconfig } from "./hosts/support/snippets.js";
import { writeFiles } from "./support/project.js";

const CLASSES = `import { AsyncPinData, PinData, asyncPinData, pinData } from "pin-init";
import { struct, u8, union } from "pin-init/memory";
interface Wide { x: number; y: number; label?: string; secret: string }
export class Point extends PinData<Omit<Wide, "secret">> {}
export class Cell<T> extends Point { declare extra: T }
export class Later extends AsyncPinData<{ x: number } & { y: number }> {}
export class Based extends pinData(Date)<{ x: number; y: number }> {}
export class Pixel extends struct({ x: u8, y: u8 }) {}
export class Either extends union({ x: u8, y: u8 }) {}
export class Point3 extends pinData(Point)<{ z: number }> {}
export class Point4 extends asyncPinData(Point3)<{ w: number }> {}
export class Generic<F> extends PinData<F> {}
export class Chosen extends Generic<{ x: number }> {}
export class Bag extends PinData<Record<string, number>> {}
export class Open<F extends { x: number }> extends PinData<F> {}`;

const usingClasses = (...lines) =>
  [
    'import { asyncPinInit, pinInit, zeroed } from "pin-init"; import * as c from "./classes.js";',
    ...lines.map((line, index) => `export const made${index} = ${line}`),
  ].join("\n");

const projectOf = (files) =>
  packedProject({ "tsconfig.json": tsconfig(), "src/classes.ts": CLASSES, ...files });

/** Each error as "file:line name". */
async function errorsOf(project, ...flags) {
  const { status, output } = await cliIn(project, "check", ...flags);
  const errors = [...output.matchAll(/^(\S+:\d+):\d+ - error \d+: \[(.*?)\]/gm)];
  expect(status, output).toBe(errors.length > 0 ? 1 : 0);
  return errors.map(([, place, name]) => `${place} ${name}`);
}

test("it reports a macro error with a code frame, also in UTF-16", async () => {
  const files = { "src/main.ts": Buffer.from(`\uFEFF${MISTAKEN}`, "utf16le") };
  expectMistakeReported(await cliIn(projectOf(files), "check"));
});

test("it finds missing and unknown fields of classes from other files", async () => {
  const source = usingClasses(
    "pinInit(c.Point, { x: 1 });",
    "pinInit(c.Point, { x: 1, y: 2, secret: 3 });",
    "pinInit(c.Cell<string>, { x: 1 });",
    "asyncPinInit(c.Later, async () => ({ x: 1 }));",
    "pinInit(c.Based, { x: 1, y: 2, getTime: 3 });",
    "pinInit(c.Pixel, { x: 1 });",
    "pinInit(c.Point3, { z: 1, y: 2 });",
    "asyncPinInit(c.Point4, { x: 1, y: 2, z: 3, w: 4, v: 5 });",
    "pinInit(c.Chosen, {});",
  );
  expect(await errorsOf(projectOf({ "src/a.ts": source }))).toEqual([
    "src/a.ts:2 missing-field",
    "src/a.ts:3 unknown-field",
    "src/a.ts:4 missing-field",
    "src/a.ts:5 missing-field",
    "src/a.ts:6 unknown-field",
    "src/a.ts:7 missing-field",
    "src/a.ts:8 missing-field",
    "src/a.ts:9 unknown-field",
    "src/a.ts:10 missing-field",
  ]);
});

test("it raises no false alarm", async () => {
  const source = usingClasses(
    "pinInit(c.Point, { x: 1, y: 2 });",
    'pinInit(c.Point, { x: 1, y: 2, label: "" });',
    "pinInit(c.Pixel, { ...zeroed(c.Pixel), x: 1 });",
    "pinInit(c.Either, { y: 1 });",
    "asyncPinInit(c.Point4, { x: 1, y: 2, z: 3, w: 4 });",
    "pinInit(c.Bag, { anything: 1 });",
    "pinInit(c.Open<{ x: number; z: number }>, { x: 1, z: 2 });",
    "pinInit(c.Open, { x: 1, z: 2 });",
    "pinInit(c.Missing, { x: 1 });",
    "pinInit(Math.random() ? c.Based : c.Bag, { x: 1, y: 2 });",
  );
  const { status, output } = await cliIn(projectOf({ "src/a.ts": source }), "check");
  expect([output, status]).toEqual(["Found no errors in 2 files.\n", 0]);
});

test("an error that both syntax and types show is reported once", async () => {
  const files = { "src/a.ts": CORRECTED.replace("first: 1,", ""), "src/b.ts": `${CORRECTED})` };
  expect(await errorsOf(projectOf(files))).toEqual([
    "src/a.ts:5 missing-field",
    "src/b.ts:7 syntax-error",
  ]);
});

test("a warning fails only with --strict, and an error at its place hides it", async () => {
  const dropped = 'import { Point } from "./classes.js";\nimport { init } from "pin-init";\n';
  const project = projectOf({ "src/a.ts": `${dropped}init(Point, { x: 1, y: 2 });` });
  const { status, stderr } = await cliIn(project, "check", "--strict");
  expect(stderr).toMatch(/^src\/a.ts:3:1 - warning 92003: [^]*\nFound 1 warning.\n$/);
  expect(status).toBe(1);

  writeFiles(project, {
    "src/b.ts": `import { PinData } from "pin-init";
      export class A extends PinData<{}> { [Symbol.dispose]() {} }`,
  });
  const both = await cliIn(project, "check");
  expect([both.stderr.split("\n").at(-2), both.status]).toEqual([
    "Found 1 error and 1 warning.",
    1,
  ]);
});

test("a file that is too deep, or names the package and cannot be read, is an error", async () => {
  const nested = (open, close, depth) => `${open.repeat(depth)}null${close.repeat(depth)}`;
  const project = projectOf({
    "src/a.ts": usingClasses(nested("pinInit(c.Bag, { a: ", "})", 1000)),
    // It parses, but the type checker cannot bind it.
    "src/b.ts": usingClasses(`c${".a".repeat(20_000)}`),
    "src/c.ts": Buffer.from(`${CORRECTED}\n// caf\u00e9`, "latin1"),
    "src/d.ts": Buffer.from(usingClasses("pinInit(c.Men\u00fc, {});"), "latin1"),
    "src/e.ts": "// About pin-init.\nconst = ;",
    "src/f.ts": usingClasses("pinInit(c.Point, {});"),
    "src/other-deep.ts": `import "./a.js"; export default ${nested("[", "]", 20_000)};`,
    "src/other-latin1.ts": Buffer.from("// caf\u00e9", "latin1"),
  });
  expect(await errorsOf(project)).toEqual([
    "src/a.ts:1 limit-exceeded",
    "src/b.ts:1 limit-exceeded",
    `src/c.ts:${CORRECTED.split("\n").length + 1} syntax-error`,
    "src/d.ts:2 syntax-error",
    "src/e.ts:2 syntax-error",
    "src/f.ts:2 missing-field",
  ]);
});

test("it follows references, and reads components", async () => {
  const project = projectOf({
    "tsconfig.json": { files: [], references: [{ path: "tsconfig.app.json" }, { path: "lib" }] },
    "tsconfig.app.json": tsconfig({ anOptionOfALaterCompiler: true }),
    "src/App.vue": `<template />\n<script setup lang="ts">${usingClasses("pinInit(c.Point, {});")}</script>`,
    "lib/tsconfig.json": { ...tsconfig(), references: [{ path: ".." }] },
    "lib/src/a.ts": MISTAKEN,
  });
  expect(await errorsOf(project)).toEqual([
    "src/App.vue:3 missing-field",
    "lib/src/a.ts:5 read-before-init",
  ]);
  expect(await errorsOf(project, "-p", "tsconfig.app.json")).toHaveLength(1);
});

test("`sources` come from the plugin entry and from --source", async () => {
  const project = packedProject({
    "app/tsconfig.json": tsconfig({}, { sources: ["./src/one.ts"] }),
    "app/src/a.ts": MISTAKEN.replace("pin-init", "./one.js"),
    "app/src/b.ts": MISTAKEN.replace("pin-init", "./two.js"),
  });
  expect(await errorsOf(project, "-p", "app")).toHaveLength(1);
  expect(await errorsOf(project, "-p", "app", "--source", "./app/src/two.ts")).toHaveLength(2);
});

test("it finds tsconfig.json above the working folder", async () => {
  const project = projectOf({ "src/main.ts": MISTAKEN });
  expectMistakeReported(await nodeIn(path.join(project, "src"), cliOf(project), "check"));
});

test.each([
  [{}, [], "There is no tsconfig.json"],
  [{}, ["-p", "other.json"], "Cannot read other.json"],
  [{}, ["-p", "."], "Cannot read file"],
  [{ "tsconfig.json": "{" }, [], "tsconfig.json: '}' expected"],
  [{ "tsconfig.json": { extends: "./gone.json" } }, [], "gone.json"],
  [{ "tsconfig.json": { include: ["gone"] } }, [], "includes no files"],
  [{ "tsconfig.json": tsconfig({}, { sources: "a" }) }, [], "`sources` must be a list"],
])("a project that cannot be read is refused in one line (%#)", async (files, flags, reason) => {
  const { status, stderr } = await cliIn(packedProject(files), "check", ...flags);
  expect(stderr).toContain(reason);
  expect(stderr).toMatch(/^pin-init: .*\n$/);
  expect(status).toBe(2);
});
