// Small programs that the tests of every host share.
import { stripVTControlCharacters } from "node:util";
import { expect } from "vitest";

/** Prints `24 42`. */
export const EXAMPLE = `import { PinData, from, pinInit, stackPinInit } from "pin-init";
import { CMutex } from "pin-init/sync";

class Foo extends PinData<{ readonly a: CMutex<number>; b: number }> {}

using foo = stackPinInit(pinInit(Foo, { a: from(CMutex.new(42)), b: 24 }));
using guard = foo.a.tryLock();
console.log(foo.b, guard?.value);
`;

/** Has a mistake that only the transformer sees, not the types. */
export const MISTAKEN = `import { Box, PinData, pinInit } from "pin-init";

class Pair extends PinData<{ first: number; second: number }> {}

const pair = Box.pinInit(pinInit(Pair, (self) => ({ first: self.second, second: 2 })));
console.log(pair.first);
`;

/** Prints `1`. */
export const CORRECTED = MISTAKEN.replace("self.second", "1");

/** `CORRECTED`, with no syntax that shows a module format. */
export const IMPORTED_LATE = `(async () => {
  ${CORRECTED.replace(/import (.*) from (.*);/, "const $1 = await import($2);")}
})();`;

/** `CORRECTED`, as files that reach the macros only through src/lib/index.ts. */
export const THROUGH_BARREL = {
  "src/lib/index.ts": 'export * from "pin-init";',
  "src/main.ts": CORRECTED.replace('"pin-init"', '"./lib/index.js"'),
};

/** Asserts that a host failed on `MISTAKEN` with the error itself, its place and a code frame. */
export function expectMistakeReported({ status, output: coloured }) {
  const output = stripVTControlCharacters(coloured);
  expect(status, output).not.toBe(0);
  expect(output).toContain('[read-before-init] "second" is not written yet.');
  expect(output).toMatch(/main\.\w+:5:60/);
  expect(output).toMatch(/first: self\.second, second: 2.*\n.*(\^{11}|~{11})/);
  expect(output).not.toContain("was not transformed");
}

/** Prints a stack trace from inside a field expression. */
export const THROWING = `import { Box, PinData, pinInit } from "pin-init";

class Pair extends PinData<{ first: string; second: string }> {}

const pair = Box.pinInit(
  pinInit(Pair, { first: "🙂", second: String(new Error("here").stack) }),
);
console.log(pair.second);
`;

/** Where `THROWING` makes its error, counted from 1. */
export const THROWN_AT = { line: 6, column: THROWING.split("\n")[5].indexOf("new Error") + 1 };

/** Asserts that the top frame that `THROWING` printed is the user's own line and column. */
export function expectOwnPosition({ status, output }) {
  expect(status, output).toBe(0);
  const frame = /Error: here\n(.*)/.exec(output)?.[1];
  expect(frame, output).toMatch(new RegExp(`main\\.ts:${THROWN_AT.line}:${THROWN_AT.column}\\b`));
}

/** A list of `depth` links, each of them built inside the macro of the one before. */
export const nested = (depth, open = "from(", close = ")") => `
  import { Box, PinData, from, pinInit } from "pin-init";
  class Link extends PinData {}
  export const top = Box.pinInit(
    ${`pinInit(Link, { next: ${open}`.repeat(depth)}null${`${close} })`.repeat(depth)},
  );`;
