import { expect, test } from "vitest";
import { execute } from "../../support/project.js";

async function linesOf(script) {
  const { status, stdout, output } = await execute("npm", ["run", "--silent", script]);
  expect(status, output).toBe(0);
  return stdout.trimEnd().split("\n");
}

test("the zlib example", async () => {
  expect(await linesOf("example:zlib")).toEqual([
    expect.stringMatching(/^99000 bytes in, \d{3} bytes out$/),
    "node:zlib reads it back: true",
    "level 99: deflateInit failed with status -2",
  ]);
});

test("the WebAssembly example", async () => {
  expect(await linesOf("example:wasm-list")).toEqual([
    'write and test: 6.5 hours, "test" first',
    'with fix: 7.5 hours, "fix" first',
    'after its scope: 6.5 hours, "test" first',
    expect.stringMatching(/^RangeError: Task.name \(chars\(16\)\) takes/),
    'after the failure: 6.5 hours, "test" first',
  ]);
});
