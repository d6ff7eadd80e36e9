// What every host that takes a plugin has to pass.
import { test } from "vitest";
import { expectAllPassed } from "../../support/cases.js";
import { SOURCES, appFiles, appFixtures } from "./app.js";
import { packedProject } from "./packed.js";
import { nodeIn, runIn } from "./processes.js";
import * as programs from "./programs.js";
import { documentedFiles } from "./snippets.js";

const OPTIONS = JSON.stringify({ sources: SOURCES });

/** The files of a section of the set-up page, with the application's barrel in `sources`. */
export function configuration(heading) {
  const withOptions = (text) =>
    text
      .replace("pinInit()", `pinInit(${OPTIONS})`)
      .replace('loader: "pin-init/loader"', `$&, options: ${OPTIONS}`)
      .replace(/"pin-init\/(jest|babel)"/, `[$&, ${OPTIONS}]`)
      // The application has .mts and .cts files too.
      .replace("extensionAlias: {", '$& ".mjs": [".mts", ".mjs"], ".cjs": [".cts", ".cjs"],');
  const files = Object.entries(documentedFiles(heading));
  return Object.fromEntries(files.map(([name, text]) => [name, withOptions(text)]));
}

/** Runs steps until one fails, and gives the result of the last that ran. */
export async function inTurn(...steps) {
  let result;
  for (const step of steps) if ((result = await step()).status !== 0) break;
  return result;
}

/** `run` builds and runs src/main.ts of a project. `without` names odd files that the host refuses. */
export function testHost(name, { files, packages, run, without, readsMaps = true }) {
  const runWith = (sources) => run(packedProject({ ...files, ...sources }, packages));

  test(`${name} passes the fixtures`, async () => {
    expectAllPassed(await runWith(appFiles(without)), appFixtures);
  });

  test(`${name} reports a macro error as itself`, async () => {
    programs.expectMistakeReported(await runWith({ "src/main.ts": programs.MISTAKEN }));
  });

  if (!readsMaps) return;
  test(`${name} maps a stack trace into the field expression`, async () => {
    programs.expectOwnPosition(await runWith({ "src/main.ts": programs.THROWING }));
  });
}

/** For `testHost`: runs Node with `args` to build, then runs the output. */
export function buildThenRun(args, output = "dist/main.js", builder = process.execPath) {
  return (project) =>
    inTurn(
      () => runIn(project, builder, args),
      () => nodeIn(project, "--enable-source-maps", output),
    );
}
