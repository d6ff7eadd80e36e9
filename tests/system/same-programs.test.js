// Shows that what `pin-init/register` is held to is what tsc and tsx do.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { packagesOf, packedProject } from "../hosts/support/packed.js";
import { nodeIn, runIn } from "../hosts/support/processes.js";
import { SAME_PROGRAMS, filesOf } from "../hosts/support/same-programs.js";
import { compilers } from "../support/project.js";
import { NODE_24 } from "./support/tools.js";

describe.each(SAME_PROGRAMS)("$name", (program) => {
  test.runIf(program.tsc !== false)("under tsc", async () => {
    const project = packedProject(filesOf(program));
    await nodeIn(project, compilers[7], "--noCheck");
    expect((await nodeIn(project, "dist/main.js")).output).toBe(program.prints);
  });

  test.runIf(program.tsx !== false)("under tsx", async () => {
    const project = packedProject(filesOf(program), packagesOf("tests/system", "tsx"));
    const env = { TMPDIR: path.dirname(project) };
    const { output } = await runIn(project, NODE_24, ["--import", "tsx", "src/main.ts"], env);
    expect(output).toBe(program.prints);
  });
});
