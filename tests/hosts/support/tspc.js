// The tests of the ts-patch entry, for one pair of TypeScript and ts-patch.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { expectAllPassed } from "../../support/cases.js";
import { read, writeFiles } from "../../support/project.js";
import { SOURCES, appFiles, appFixtures } from "./app.js";
import { link, packedProject } from "./packed.js";
import { nodeIn, startNode, succeeded } from "./processes.js";
import * as programs from "./programs.js";
import { tsconfig } from "./snippets.js";

const TSPC = "node_modules/ts-patch/bin/tspc.js";
const tspc = (project, ...args) => nodeIn(project, TSPC, "--pretty", ...args);
const printed = async (project, file = "dist/main.js") =>
  (await succeeded(nodeIn(project, file))).stdout;

// Replaces the string "before" with "after" if it meets no macro.
const OTHER_TRANSFORMER = `module.exports = (program, options, { ts }) => (context) => (file) => {
  const visit = (node) => {
    if (ts.isCallExpression(node) && node.expression.text === "pinInit") return node;
    if (ts.isStringLiteral(node) && node.text === "before") return ts.factory.createStringLiteral("after");
    return ts.visitEachChild(node, visit, context);
  };
  return visit(file);
};`;

export function testTspc(version, packages) {
  const projectOf = (files, options, entry) =>
    packedProject(
      { "tsconfig.json": tsconfig({ skipLibCheck: true, ...options }, entry), ...files },
      packages,
    );

  test(`the compiler is TypeScript ${version}`, async () => {
    expect((await tspc(projectOf(), "--version")).stdout).toContain(`Version ${version}.`);
  });

  test.each([
    ["module", { isolatedModules: true }, []],
    ["module", { verbatimModuleSyntax: true }, ["common.cts"]],
    ["module", { target: "es2021", lib: ["esnext", "dom"] }, []],
    ["commonjs", { declaration: true }, ["plain.js", "required.cjs"]],
    ["commonjs", { target: "es2020", lib: ["esnext", "dom"], isolatedModules: true }, []],
  ])("the fixtures pass as %s with %j", async (type, options, without) => {
    const files = { ...appFiles(without), "package.json": { type } };
    const more = { allowJs: true, jsx: "react", types: ["node"], ...options };
    const project = projectOf(files, more, { sources: SOURCES });
    link(project, "@types/node");
    await succeeded(tspc(project));
    expectAllPassed(await nodeIn(project, "dist/main.js"), appFixtures);
  });

  // Not the fixtures: some tell an async function by its kind, which this target has not got.
  test("the example runs when compiled to ES2015", async () => {
    const project = projectOf({ "src/main.ts": programs.EXAMPLE }, { target: "es2015" });
    await succeeded(tspc(project));
    expect(read(project, "dist/main.js")).not.toMatch(/#guard|\?\./);
    expect(await printed(project)).toBe("24 42\n");
  });

  test("a stack trace points into the field expression", async () => {
    const project = projectOf({ "src/main.ts": programs.THROWING });
    await succeeded(tspc(project));
    programs.expectOwnPosition(await nodeIn(project, "--enable-source-maps", "dist/main.js"));
  });

  const UNCHECKED = { allowJs: true, checkJs: false };

  test("macros nest 100 deep", async () => {
    const count = "let n = 0; for (let link = top; link; link = link.next) n++; console.log(n);";
    const project = projectOf({ "src/main.js": programs.nested(100) + count }, UNCHECKED);
    await succeeded(tspc(project));
    expect(await printed(project)).toBe("100\n");
  });

  test("an expansion that is too deep for the compiler's printer is an error", async () => {
    const deep = programs.nested(100, "from([[[", "]]].flat(2)[0])");
    const { status, output } = await tspc(projectOf({ "src/main.js": deep }, UNCHECKED));
    expect(output).toMatch(/main\.js.*\[limit-exceeded\]/);
    expect(status).not.toBe(0);
  });

  test("the import goes below a shebang and directives", async () => {
    const head = '#!/usr/bin/env node\n"use client";\n';
    const project = projectOf({ "src/main.ts": head + programs.CORRECTED });
    await succeeded(tspc(project));
    expect(read(project, "dist/main.js").slice(0, head.length)).toBe(head);
    expect(await printed(project)).toBe("1\n");
  });

  test.each([
    [["--noEmit"], {}],
    [[], { noEmitOnError: true }],
    [["--build"], { composite: true, noEmitOnError: true }],
    [["--incremental", "--noEmitOnError"], {}],
  ])("an error fails %j with %j, and clears once fixed", async (flags, options) => {
    const project = projectOf({ "src/main.ts": programs.MISTAKEN }, options);
    const build = () => nodeIn(project, TSPC, ...flags, "--pretty");
    programs.expectMistakeReported(await build());
    // The second run may answer from its build information.
    programs.expectMistakeReported(await build());
    expect(fs.existsSync(path.join(project, "dist/main.js"))).toBe(false);
    writeFiles(project, { "src/main.ts": programs.CORRECTED });
    await succeeded(build());
    if (!flags.includes("--noEmit")) expect(await printed(project)).toBe("1\n");
  });

  const TSC = "node_modules/typescript/bin/tsc";

  test.each([
    [["--noCheck"], { incremental: true }],
    [["--build", "--noCheck"], { composite: true }],
    [[], { incremental: true }, { transformProgram: undefined }],
  ])("an error fails %j with %j each time", async (flags, options, entry) => {
    const project = projectOf({ "src/main.ts": programs.MISTAKEN }, options, entry);
    for (const _ of ["first", "again"]) {
      const result = await nodeIn(project, TSPC, ...flags, "--pretty");
      programs.expectMistakeReported(result);
      expect(result.output.match(/read-before-init/g)).toHaveLength(1);
    }
  });

  test("build information from plain tsc hides neither an error nor a macro", async () => {
    const project = projectOf({ "src/main.ts": programs.MISTAKEN }, { incremental: true });
    await succeeded(nodeIn(project, TSC, "--noEmit"));
    programs.expectMistakeReported(await tspc(project, "--noEmit"));
    writeFiles(project, { "src/main.ts": programs.CORRECTED });
    await succeeded(nodeIn(project, TSC));
    await succeeded(tspc(project));
    expect(await printed(project)).toBe("1\n");
    // And our own is still used.
    expect((await succeeded(tspc(project, "--listEmittedFiles"))).output).toBe("");
  });

  test("an error shows in --watch, and clears once fixed", async () => {
    const project = projectOf({ "src/main.ts": programs.MISTAKEN });
    const watcher = startNode(project, TSPC, "--watch", "--preserveWatchOutput");
    expect(await watcher.until(/Found 1 error/)).toContain("[read-before-init]");
    // Renamed into place, so that the watcher never reads half a file.
    writeFiles(project, { corrected: programs.CORRECTED });
    fs.renameSync(path.join(project, "corrected"), path.join(project, "src/main.ts"));
    await watcher.until(/Found 0 errors/);
    expect(await printed(project)).toBe("1\n");
  });

  test("an entry without transformProgram reports and expands", async () => {
    const files = { "src/main.ts": programs.MISTAKEN };
    const project = projectOf(files, {}, { transformProgram: undefined });
    programs.expectMistakeReported(await tspc(project));
    writeFiles(project, { "src/main.ts": programs.EXAMPLE });
    await succeeded(tspc(project));
    expect(await printed(project)).toBe("24 42\n");
  });

  test("project references build a class from another project", async () => {
    const project = projectOf({
      "lib/tsconfig.json": tsconfig({ composite: true, skipLibCheck: true }),
      "lib/src/point.ts": `import { PinData, pinInit } from "pin-init";
        export class Point extends PinData<{ x: number }> {}
        export const origin = pinInit(Point, { x: 0 });`,
      "tsconfig.json": { ...tsconfig({ skipLibCheck: true }), references: [{ path: "lib" }] },
      "src/main.ts": `import { Box, pinInit } from "pin-init";
        import { Point, origin } from "../lib/dist/point.js";
        console.log(Box.pinInit(origin).x, Box.pinInit(pinInit(Point, { x: 1 })).x);`,
    });
    await succeeded(nodeIn(project, TSPC, "--build"));
    expect(await printed(project)).toBe("0 1\n");
  });

  test.each(["unshift", "push"])("it works beside another transformer (%s)", async (add) => {
    const config = tsconfig({ skipLibCheck: true });
    config.compilerOptions.plugins[add]({ transform: "./other.cjs" });
    const project = projectOf({
      "tsconfig.json": config,
      "other.cjs": OTHER_TRANSFORMER,
      "src/main.ts": programs.THROWING.replace(/String\(.*stack\)/, '"before"'),
    });
    await succeeded(tspc(project));
    expect(await printed(project)).toBe("after\n");
  });
}
