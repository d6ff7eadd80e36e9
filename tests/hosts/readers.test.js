// The code that searches users' files as text: what it finds, and that no text makes it hang.
// A reader that took quadratic time on the long texts here would never finish.
import fc from "fast-check";
import { expand } from "pin-init/expand";
import { expect, test } from "vitest";
import { mayNeedLowering } from "../../transformer/hosts/compile/javascript.ts";
import { inlineMapOf, mapCommentOf } from "../../transformer/source/map-comment.ts";
import { scriptOf } from "../../transformer/source/script.ts";

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 2000) };
const joined = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((all) => all.join(""));

const COMMENTS = [
  "// a \n",
  "//\r\n",
  "/* a\n b */",
  "/**/",
  " ",
  "\n",
  "\t",
  "//# debugId=1\n",
  "// sourceMappingURL=no\n",
];
const CODE = [
  "a;\n",
  '"//# sourceMappingURL=no";\n',
  "`\n//# sourceMappingURL=no\n`;\n",
  "//# sourceMappingURL=no\nb;",
];

test("the map comment is found if, and only if, nothing but comments follows it", () => {
  const url = fc.constantFrom("a.map", "a b.map", 'data:application/json,{"a":1}');
  const form = fc.constantFrom("//# $\n", "//@ $ \r\n", "/*# $ */", "/*# $*/");
  const [before, after] = [joined(...CODE, ...COMMENTS), joined(...COMMENTS)];
  const property = fc.property(
    before,
    form,
    url,
    after,
    fc.constantFrom(...CODE),
    (head, shape, name, tail, code) => {
      const text = head + shape.replace("$", `sourceMappingURL=${name}`) + tail;
      const { start, url: found } = mapCommentOf(text);
      expect([found, text.startsWith(name, start)]).toEqual([name, true]);
      expect(mapCommentOf(text + code + tail)).toBe(undefined);
    },
  );
  fc.assert(property, SETTINGS);
});

const COMPONENTS = ["a.vue", "a.svelte"];
const MARKUP = [
  "<p>a</p>\n",
  "<!-- <script>no</script> -->",
  '<p title="<script>"></p>\n',
  '<template><p title="<!--">{{ "<!--" }}</p></template>',
  "<style>\n<script>no</script></style>\n",
  '<script src="a" />\n',
  "🙂\r\n",
  "<scripts></scripts>\n",
];
const TAGS = [
  "<script>",
  "<script setup>",
  "<script\n generic=\"T extends A<'>'>\">",
  "  <script lang='js'>",
];

test("script blocks are found among any markup, each character at its place", () => {
  const block = fc.tuple(
    joined(...MARKUP),
    fc.constantFrom(...TAGS),
    joined("a", "\n", "<!--", "<style>", '"'),
  );
  const property = fc.property(fc.array(block, { maxLength: 3 }), (blocks) => {
    let [source, expected] = ["", ""];
    const blank = (text) => text.replace(/[^\r\n]/g, " ");
    for (const [markup, tag, code] of blocks) {
      source += `${markup}${tag}${code}</script >\n`;
      expected += `${blank(markup + tag)}${code};${blank("/script >\n")}`;
    }
    for (const name of COMPONENTS) expect(scriptOf(source, name).text).toBe(expected);
  });
  fc.assert(property, SETTINGS);
});

const PIECES = [
  "<script",
  "<style",
  "</script",
  "<!--",
  "-->",
  "<template>",
  "{",
  "{{",
  "}",
  "`",
  "${",
  "[",
  "\\",
  ">",
  "<",
  '"',
  "'",
  "=",
  " ",
  "\n",
  "/",
  "//",
  "/*",
  "*/",
  "a",
  "//# sourceMappingURL=",
  "data:",
  ",",
  "%",
  "import ",
  "using ",
  "@",
  ".",
  "(",
];

function readEveryWay(text) {
  for (const name of COMPONENTS) expect(scriptOf(text, name).text).toHaveLength(text.length);
  const comment = mapCommentOf(text);
  if (comment) expect(text.startsWith(comment.url, comment.start)).toBe(true);
  inlineMapOf(comment?.url ?? "");
  mayNeedLowering(text, { fileName: "a.js", format: "commonjs", host: "jest" });
  expand(text, "a.ts", { sources: ["./unnamed.ts"] });
}

test("no text makes a reader throw", () => {
  fc.assert(fc.property(joined(...PIECES), readEveryWay), { ...SETTINGS, numRuns: 500 });
});

test("nor hang, however often it repeats itself", () => {
  const short = fc
    .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 3 })
    .map((all) => all.join(""));
  const examples = [
    ["//# sourceMappingURL=a\n", "// a \n", "a"],
    ["", "<!--", ""],
    ["<template>", "{{", ""],
    ["", "{", ""],
    ["{", " ", ""],
    ["{", "(/[", ""],
    ["", "<a {", ""],
    ["<template lang=", " ", ">"],
    ["", "<script>\n", ""],
    ["", '<script "\n', ""],
    ['<script "\n', '<script ""\n', ""],
    ["<script", " ", "></script>"],
    ["<script>", "</script ", ""],
    ["", "//# sourceMappingURL=", "\na"],
  ];
  const property = fc.property(short, short, short, (head, body, tail) => {
    const text = head + body.repeat(2_000_000 / body.length) + tail;
    for (const name of COMPONENTS) expect(scriptOf(text, name).text).toHaveLength(text.length);
    mapCommentOf(text);
    mayNeedLowering(text, { fileName: "a.js", format: "commonjs", host: "jest" });
  });
  fc.assert(property, { ...SETTINGS, numRuns: Math.ceil(SETTINGS.numRuns / 40), examples });
});
