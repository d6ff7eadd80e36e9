// Which parts of a Vue or Svelte file are code. The system tests run components in a browser.
import { expand } from "pin-init/expand";
import { expect, test } from "vitest";

const HEAD = 'import { PinData, pinInit } from "pin-init"; class A extends PinData {}';
const CALL = "pinInit(A, { a: 1 })";
const SCRIPT = `<script>${HEAD}\n${CALL}</script>`;

test.each([
  ["a comment", `<!--\n${SCRIPT}\n-->`],
  ["the page's head", `<svelte:head>\n${SCRIPT}\n</svelte:head>`],
  ["a string", '<template><p title="<script>">{{ "<script>" }} 🙂</p></template>'],
  ["a style", "<style>\n/*\n<script> */</style>"],
  ["data", '<script type="application/ld+json">{ "a": 1, "b": 2 }</script>'],
  ["another language", '<script lang="coffee">a = -> 1</script>'],
  ["a linked script", '<script src="./a.js"></script>\n<script src="./b.js" />'],
])("%s is left alone", (_, markup) => {
  const { code } = expand(SCRIPT, "a.vue");
  expect(code).not.toContain(CALL);
  expect(expand(`${markup}\n${SCRIPT}\n${markup}`, "a.vue").code).toBe(
    `${markup}\n${code}\n${markup}`,
  );
});

test("a block sees the imports of the other, in either order", () => {
  const blocks = [`<script module>${HEAD}</script>`, `<script>(${CALL})</script>`];
  for (const source of [blocks.join("\n"), blocks.toReversed().join("")]) {
    const { code, diagnostics } = expand(source, "a.svelte");
    expect(diagnostics).toEqual([]);
    expect(code).not.toContain(CALL);
    expect(expand(code, "a.svelte").map).toBe(null);
  }
});

test("an error has its place in the component", () => {
  const source = `\uFEFF<template>🙂</template>\r
<script setup lang='ts' generic="T extends Array<string>">${HEAD}\r
const a: T = pinInit(A, { [key]: 1 });</script>`;
  expect(expand(source, "a.vue").diagnostics).toMatchObject([
    { name: "computed-key", fileName: "a.vue", line: 3, column: 27 },
  ]);
});
