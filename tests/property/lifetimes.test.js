import { expect, test } from "vitest";
import { evaluate, outputs } from "../support/outputs.js";
import { read } from "../support/project.js";
import { checkReplacements } from "./replacements.js";
import { checkSchedules } from "./schedules.js";

const seed = Number(process.env.SEED ?? 20_240_607);
const runs = Number(process.env.RUNS ?? 100);

/** The optimized and the plain expansion of a file, on the runtime that the checks use. */
async function expansionsOf(file, name) {
  const modules = {
    "pin-init": await import("pin-init"),
    "pin-init/internal": await import("pin-init/internal"),
  };
  return [true, false].map(
    (optimize) =>
      evaluate(outputs.text(read(file), file, { format: "cjs", optimize }), modules)[name],
  );
}

test(
  "under every schedule, nothing leaks, closes twice, hangs, is lost or goes unhandled",
  { timeout: 0 },
  async () => {
    const builders = await expansionsOf("tests/property/trees.js", "build");
    const { schedules, stuck } = await checkSchedules(builders, { seed, runs });
    console.log(`${schedules} schedules`);
    expect(stuck).toBeGreaterThan(runs);
  },
);

test("replacements and homes that clean-ups enter again drop each value once", async () => {
  const expansions = await expansionsOf("tests/property/factories.js", "factories");
  checkReplacements(expansions, { seed, runs: runs * 10 });
});
