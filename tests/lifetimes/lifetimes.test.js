// The case files need no test runner, so that the mutation tests can run them quickly too.
import { describe, test } from "vitest";
import { events } from "../../fixtures/support.ts";

const suites = import.meta.glob("./*.cases.js", { eager: true, import: "default" });

describe.each(Object.entries(suites))("%s", (_file, cases) => {
  test.each(Object.entries(cases))("%s", async (_name, action) => {
    events.length = 0;
    await action();
  });
});
