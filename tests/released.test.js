// Libraries ship expanded code, so what any release generated has to run on today's runtime.
import fs from "node:fs";
import path from "node:path";
import { expand } from "pin-init/expand";
import * as internal from "pin-init/internal";
import { expect, test } from "vitest";
import { expectAllPassed, runnerFor } from "./support/cases.js";
import { fixturesIn, linkedProject, node, read, root } from "./support/project.js";

const versions = fs.readdirSync(path.join(root, "fixtures/released"));
const filesOf = (version) =>
  ["optimized", "plain"].flatMap((form) => fixturesIn(`released/${version}/${form}`));

test.each(versions)("expansions of format %s run", async (version) => {
  const fixtures = filesOf(version).map((file) => file.replace(`released/${version}/`, ""));
  const project = linkedProject({ "main.js": runnerFor(fixtures) });
  fs.cpSync(path.join(root, "fixtures/released", version), project, { recursive: true });
  expectAllPassed(await node(["main.js"], project), fixtures);
});

test("everything that expansions use is frozen", () => {
  const namesIn = (code) => code.match(/\b(__pin|guard|range)\.\w+/g) ?? [];
  const frozen = new Set(versions.flatMap(filesOf).flatMap((file) => namesIn(read(file))));
  const generated = [...fixturesIn("behaviour"), ...fixturesIn("codegen")].flatMap((file) => {
    const own = new Set(namesIn(read(file)));
    const expansions = [true, false].map((optimize) => expand(read(file), file, { optimize }).code);
    return expansions.flatMap(namesIn).filter((name) => !own.has(name));
  });
  const exported = Object.keys(internal).map((name) => `__pin.${name}`);
  expect([...new Set([...exported, ...generated])].filter((name) => !frozen.has(name))).toEqual([]);
});
