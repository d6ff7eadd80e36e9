import { expect, test } from "vitest";
import { compilers } from "../support/project.js";
import { compile } from "./compile.js";

const source = `import { PinData, defer, from, pinInit, run } from "pin-init";
  class Log extends PinData<{ readonly fd: number; readonly part: Disposable; name: string }> {}
  const nothing = (): undefined => undefined;
  pinInit(Log, { fd: from(1, nothing), part: null, ...run(nothing), ...defer(nothing), name: "" });
  pinInit(Log, { fd: 1, part: null, name: 1 });`;

test("without strictNullChecks, `undefined` is neither a promise nor an error", async () => {
  const options = { strict: false, skipLibCheck: true };
  const { errors } = await compile(compilers[7], { "a.ts": source }, options);
  expect(errors["a.ts"]).toMatchObject([{ line: 5, message: expect.stringContaining("name:") }]);
});
