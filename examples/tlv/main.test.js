import { expect, test } from "vitest";
import { node } from "../../tests/support/project.js";

test("the program applies the good messages, and keeps its state through the bad ones", async () => {
  const { status, stdout } = await node(["--import", "pin-init/register", "examples/tlv/main.ts"]);
  const [first, second] = ["v1 edge-1, routes: 1", "v2 edge-2, routes: 2"];
  expect(stdout.match(/v\d .*/g)).toEqual([first, first, first, first, second]);
  expect(status).toBe(0);
});
