// Which parts of a Vue or Svelte file are code. The system tests run components in a browser.
import { expand } from "pin-init/expand";
import { expect, test } from "vitest";

const HEAD = 'import { PinData, pinInit } from "pin-init"; class A extends PinData {}';
const CALL = "pinInit(A, { a: 1 })";
const SCRIPT = `<script>${HEAD}\n${CALL}</script>`;
const unindented = (text) => text.replace(/^ +/gm, "");

const BOTH = [
  ["a comment", `<!--\n${SCRIPT}\n-->`],
  ["the page's head", `<svelte:head>\n${SCRIPT}\n</svelte:head>`],
  ["a string", '<template><p title="<script>">{{ "<script>" }} 🙂</p></template>'],
  ["a comment's start in a string", `<template><p title="<!--" id='>'>{{ "<!--" }}</p></template>`],
  ["a text area", "<template><textarea><!--</textarea></template>"],
  ["a template in another language", '<template lang="pug">p {{ <!-- <a b="</template>'],
  ["a style", "<style>\n/*\n<script> */</style>"],
  ["data", '<script type="application/ld+json">{ "a": 1, "b": 2 }</script>'],
  ["another language", '<script lang="coffee">a = -> 1</script>'],
  ["a linked script", '<script src="./a.js"></script>\n<script src="./b.js" />'],
];
const VUE = [
  ["a custom block", `<docs>\n<!-- {{\n${SCRIPT}\n</docs>`],
  ["nested templates", "<template><template #a><br>it's {{ a <b }}</template><p>{</p></template>"],
  ["v-pre", '<template><p v-pre><p></p>{{</p>{{ "<!--" }}<i v-pre>{{</i></template>'],
];
const SVELTE = [
  ["a block", "{#if a <b}<p>it's{:else}<br>{/if}"],
  ["a script in a block", `{#if a}${SCRIPT}{/if}`],
  ["a script in an element", `<div>\n${SCRIPT}</div>`],
  ["a template literal", '{@html `\n<script>import a from ${`}${"`"}`}</script>`}'],
  ["a handler", '<a onclick={() => a > "<!--"} title="{a ? "<!--" : "}"}" {...b}>a</a>'],
  ["a pattern", '{a.replace(/[/"`{]/g, "<!--")}{a / 2}{"/<!--"}{#if /`/.test(a)}{/if}'],
  ["a comment in code", "{a /* ` */}{a // `\n}{/* ` */ a}"],
];

test.each([
  ...[...BOTH, ...VUE].map((row) => ["a.vue", ...row]),
  ...[...BOTH, ...SVELTE].map((row) => ["a.svelte", ...row]),
])("in %s, %s is left alone", (file, _, markup) => {
  const { code } = expand(SCRIPT, file);
  expect(code).not.toContain(CALL);
  for (const [gap, last] of [
    ["", ""],
    ["\n", "<!-- end -->"],
  ]) {
    const around = (script) => [markup, script, markup, last].join(gap);
    expect(unindented(expand(around(SCRIPT), file).code)).toBe(unindented(around(code)));
  }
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
