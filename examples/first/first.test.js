import { expect, test } from "vitest";
import { node } from "../../tests/support/project.js";

test("shows a success and a rollback", async () => {
  const { stdout, status } = await node([
    "--import",
    "pin-init/register",
    "examples/first/main.ts",
  ]);
  expect(stdout).toBe(`Success:
  open log
  open cache
  open users.db
  served 1 request
  close users.db
  close cache
  close log
Rollback:
  open log
  open cache
  close cache
  close log
  caught: a database needs a name
`);
  expect(status).toBe(0);
});
