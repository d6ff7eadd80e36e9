import { createRequire } from "node:module";
import { inspect } from "node:util";
import { buildSync } from "esbuild";
import * as core from "pin-init";
import * as memory from "pin-init/memory";
import { expect, test } from "vitest";
import { root } from "../support/project.js";

const require = createRequire(import.meta.url);
const esm = { ...core, ...memory };
const cjs = { ...require("pin-init"), ...require("pin-init/memory") };

test.each([
  ["ESM layouts in CommonJS", esm, cjs],
  ["CommonJS layouts in ESM", cjs, esm],
])("%s", (_, one, other) => {
  expect(one.struct).not.toBe(other.struct);
  const dropped = [];
  class Inner extends one.struct({ id: other.u8 }) {
    [other.pinnedDrop]() {
      dropped.push(this.id);
    }
  }
  const Outer = other.struct({ bytes: one.array(one.u8, 2), inner: Inner });
  const inner = (id) => core.init(Inner, { id });
  const bytes = other.initArrayFromFn(other.array(other.u8, 2), one.ok);
  const outer = core.init(Outer, { bytes: core.from(bytes), inner: core.from(inner(1)) });
  const heap = one.arena(3);
  const value = heap.init(outer);
  other.update(value.inner, inner(2));
  expect([...other.bytesOf(value), one.addressOf(value.inner)]).toEqual([0, 1, 2, 2]);
  expect(() => heap.init(outer)).toThrow(other.AllocError);
  heap[Symbol.dispose]();
  expect(dropped).toEqual([1, 2]);
});

function bundle(contents) {
  const options = { bundle: true, format: "esm", write: false };
  return buildSync({ ...options, stdin: { contents, resolveDir: root } }).outputFiles[0].text;
}

test("a program without structs ships none of their code", () => {
  const others = 'export * from "pin-init"; export * as internal from "pin-init/internal";';
  expect(bundle(`${others} export { CMutex } from "pin-init/sync";`)).not.toContain("DataView");
  expect(bundle(`${others} export { SharedMutex } from "pin-init/sync";`)).toContain("DataView");
});

test("a view prints its members, and printing never throws", () => {
  class Point extends memory.struct({ x: memory.i32, id: memory.nonZero(memory.u8) }) {}
  const points = core.Box.init(memory.uninit(memory.array(Point, 1)));
  expect(inspect(points)).toBe("array(Point, 1) [ Point { x: 0, id: <invalid> } ]");
  expect(inspect(core.zeroed(memory.array(memory.bool, 500)))).toContain("400 more items");
  points[Symbol.dispose]();
  expect(inspect(points)).toBe("array(Point, 1) <disposed>");
});
