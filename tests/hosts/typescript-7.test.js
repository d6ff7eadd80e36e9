import { expect, test } from "vitest";
import { expectAllPassed } from "../support/cases.js";
import { compilers } from "../support/project.js";
import { appFiles, appFixtures } from "./support/app.js";
import { inTurn } from "./support/host.js";
import { link, packedProject } from "./support/packed.js";
import { cliIn, nodeIn } from "./support/processes.js";
import * as programs from "./support/programs.js";
import { documentedCommands, tsconfig } from "./support/snippets.js";

const [check, compile, write] = documentedCommands("TypeScript 7");

function projectOf(files, options) {
  const config = tsconfig({ plugins: undefined, types: ["node"], skipLibCheck: true, ...options });
  const project = packedProject({ "tsconfig.json": config, ...files });
  link(project, "@types/node");
  return project;
}

function buildAndRun(project, commands) {
  const steps = commands.map((command) => {
    const [, tool, ...args] = command.split(" ");
    return () =>
      tool === "tsc" ? nodeIn(project, compilers[7], ...args) : cliIn(project, ...args);
  });
  return inTurn(...steps, () => nodeIn(project, "--enable-source-maps", "dist/main.js"));
}

test.each([
  ["module", { verbatimModuleSyntax: true }, ["common.cts"]],
  ["commonjs", {}, []],
  ["commonjs", { target: "es2020", lib: ["esnext", "dom"], emitBOM: true, newLine: "crlf" }, []],
])("the fixtures pass as %s with %j", async (type, options, without) => {
  const files = { ...appFiles(without), "package.json": { type } };
  const project = projectOf(files, { allowJs: true, jsx: "react", ...options });
  const writing = `${write} --source ./dist/lib/index.js`;
  const commands = [`${check} --source ./src/lib/index.ts`, compile, writing, writing];
  expectAllPassed(await buildAndRun(project, commands), appFixtures);
});

test.each([
  ["module", {}],
  ["commonjs", { inlineSources: true }],
  ["module", { sourceMap: false, inlineSourceMap: true }],
])("as %s with %j, positions are the user's own", async (type, options) => {
  const build = (source) => {
    const project = projectOf({ "package.json": { type }, "src/main.ts": source }, options);
    return buildAndRun(project, [compile, write, write]);
  };
  programs.expectOwnPosition(await build(programs.THROWING));
  programs.expectMistakeReported(await build(programs.MISTAKEN));
});

test.each([
  ["...run(() => {}), first: 1,", "es2018", /^1\n$/],
  ["...run(() => {}), first: 1,", "es2017", /raise the target to ES2018/],
  ["first: Number(1)?.valueOf(),", "es2020", /^1\n$/],
  ["first: Number(1)?.valueOf(),", "es2019", /^1\n$/],
])("%s compiled to %s gives %s", async (entries, target, expected) => {
  const source = programs.CORRECTED.replace("pinInit }", "pinInit, run }");
  const files = { "src/main.ts": source.replace("first: 1,", entries) };
  const { output } = await buildAndRun(projectOf(files, { target }), [compile, write]);
  expect(output).toMatch(expected);
});
