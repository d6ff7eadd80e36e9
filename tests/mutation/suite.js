// What each mutant has to pass: the runtime's tests, with no test runner, up to the first failure.
import { events } from "../../fixtures/support.ts";
import { checkReplacements } from "../property/replacements.js";
import { checkSchedules } from "../property/schedules.js";
import { factories } from "../property/factories.js";
import { build } from "../property/trees.js";

export async function runSuite(caseFiles) {
  for (const action of caseFiles.flatMap(Object.values)) {
    events.length = 0;
    await action();
  }
  checkReplacements([factories], { seed: 1, runs: 100 });
  await checkSchedules([build], { seed: 1, runs: 10 });
}
