// The ESM and the CommonJS copy of the runtime in one object graph, and each in a bare context.
import vm from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { packedProject } from "./hosts/support/packed.js";
import { nodeIn } from "./hosts/support/processes.js";
import { outputs } from "./support/outputs.js";
import { root } from "./support/project.js";

const LIBRARY = `import { AsyncPinData, PinData, asyncPinInit, err, from, pinInit, pinnedDrop, tryPinInit } from "pin-init";
export * as runtime from "pin-init";
export const events = [];
export const open = (name) => ({ [Symbol.dispose]: () => events.push(name) });
export class Part extends PinData {
  [pinnedDrop]() { events.push("drop"); }
}
export class Later extends AsyncPinData {}
export const part = (name) => pinInit(Part, { held: from(open(name)) });
export const failing = tryPinInit(Part, { held: from(open("undone")), next: from(err("no")) });
export const later = asyncPinInit(Later, async () => ({ held: from(Promise.resolve(open("late"))) }));`;

const APPLICATION = `import assert from "node:assert/strict";
import { Arc, Box, PinData, StackInit, asyncPinInit, from, init, ok, pinInit, tryPinInit, update } from "pin-init";
import { CMutex } from "pin-init/sync";

class Whole extends PinData {}

import(LIBRARY).then(async ({ Later, Part, events, failing, later, open, part, runtime }) => {
  const happened = (...expected) => assert.deepEqual(events.splice(0), expected);
  assert.notEqual(runtime.Box, Box);

  for (const home of [Box, runtime.Box, Arc, runtime.Arc, new StackInit(), new runtime.StackInit()]) {
    home.pinInit(pinInit(Whole, { a: from(part("a")), b: from(CMutex.new(part("b"))) }))[Symbol.dispose]();
    happened("drop", "b", "drop", "a");
    const result = home.tryPinInit(tryPinInit(Part, { held: from(ok(open("c"))), next: from(failing) }));
    assert.equal(result.error, "no");
    happened("undone", "c");
  }

  for (const replace of [update, runtime.update]) {
    {
      using target = Box.pinInit(part("old"));
      assert.equal(replace(target, init(Part, { held: from(runtime.ok(open("new"))) })).ok, true);
      happened("drop", "old");
    }
    happened("drop", "new");
  }

  for (const home of [Box, runtime.Box]) {
    const outer = asyncPinInit(Later, async () => ({ a: from(later), b: from(part("b")) }));
    await (await home.asyncPinInit(outer))[Symbol.asyncDispose]();
    happened("drop", "b", "late");
    await assert.rejects(home.asyncPinInit(later, { signal: AbortSignal.abort("stop") }), /stop/);
  }
  console.log("done");
});`;

const EXTENSIONS = { esm: "mjs", cjs: "cjs" };

test.each([
  ["esm", "cjs", true],
  ["cjs", "esm", true],
  ["esm", "cjs", false],
  ["cjs", "esm", false],
])("an application in %s uses a library in %s, optimize: %s", async (own, other, optimize) => {
  const compile = (source, format) => outputs.text(source, "a.js", { format, optimize });
  const [main, library] = [`main.${EXTENSIONS[own]}`, `./library.${EXTENSIONS[other]}`];
  const project = packedProject({
    [main]: compile(APPLICATION.replace("LIBRARY", `"${library}"`), own),
    [library]: compile(LIBRARY, other),
  });
  expect((await nodeIn(project, main)).output).toBe("done\n");
});

test.each(["esm", "cjs"])(
  "the %s copy works in a bare context that forbids eval",
  async (format) => {
    const source = `import { Box, PinData, from, pinInit } from "pin-init";
    class Holder extends PinData {}
    { using holder = Box.pinInit(pinInit(Holder, { held: from(outside) })); }`;
    const stdin = { contents: outputs.text(source, "a.js", { format }), resolveDir: root };
    const { outputFiles } = await build({ stdin, bundle: true, write: false });
    let disposals = 0;
    // Keyed by this context's symbol, as Node's own objects are when they enter a Jest test.
    const outside = { [Symbol.dispose]: () => disposals++ };
    const options = { contextCodeGeneration: { strings: false } };
    vm.runInNewContext(outputFiles[0].text, { outside }, options);
    expect(disposals).toBe(1);
  },
);
