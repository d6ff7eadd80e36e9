// Whatever a plain object literal accepts for a data field, a macro accepts, and no more.
import { beforeAll, describe, expect, test } from "vitest";
import { compilers } from "../support/project.js";
import { compile } from "./compile.js";
import { DECLARATIONS, GENERICS, ROWS } from "./expressions.js";

const SYNC_MACROS = ["init", "tryInit", "pinInit", "tryPinInit"];

// `$` is the field. Each group starts with the plain TypeScript that the rest must agree with.
// They differ in one thing: the compiler finds no excess property in what a function returns.
const GROUPS = {
  literal: [
    "const plain: Fields = { $ }",
    ...SYNC_MACROS.map((macro) => `${macro}(Sync, { $ })`),
    "asyncPinInit(Async, { $ })",
    "pinInit(Sync, { $, ...run(() => {}) })",
    "pinInit(Owning, { part: from(resource), $ })",
    "Box.pinInit(pinInit(Sync, { $ }))",
    "const typed: PinInit<Sync> = pinInit(Sync, { $ })",
  ],
  arrow: [
    "const arrow: () => Fields = () => ({ $ })",
    "tryInit(Sync, (self) => ({ $ }))",
    "pinInit(Sync, () => ({ $ }))",
    "asyncPinInit(Async, (self, signal) => ({ $ }))",
    "asyncPinInit(Async, { ...parallel({ $ }) })",
    "Box.pinInit(pinInit(Owning, (self) => ({ part: from(resource), $ })))",
  ],
  async: [
    "const later: () => Promise<Fields> = async () => ({ $ })",
    "asyncPinInit(Async, async () => ({ $ }))",
    "Box.asyncPinInit(asyncPinInit(Async, async (self) => ({ $, ...run(async () => {}) })))",
    "asyncPinInit(Async, async () => ({ ...parallel({ $ }) }))",
  ],
};

const lines = [
  'import { AsyncPinData, Box, PinData, asyncPinInit, from, init, parallel } from "pin-init";',
  'import { pinInit, run, tryInit, tryPinInit, type PinInit } from "pin-init";',
  "declare const resource: Disposable;",
  ...DECLARATIONS.split("\n"),
];
const { parameters, names, values } = GENERICS;
const cases = ROWS.map(({ row, field, key, expression, accepted }) => {
  const isGeneric = /\b([KNLO]|key|amount|options)\b/.test(row);
  const [declared, given] = isGeneric ? [`<${parameters}>`, `<${names}>`] : ["", ""];
  lines.push(
    `{ type Fields${declared} = { ${field} };`,
    `class Sync${declared} extends PinData<Fields${given}> {}`,
    `class Async${declared} extends AsyncPinData<Fields${given}> {}`,
    `class Owning${declared} extends PinData<{ readonly part: Disposable; ${field} }> {}`,
    `function make${declared}(${isGeneric ? values : ""}) {`,
  );
  const groups = Object.entries(GROUPS)
    .filter(([name]) => name === "async" || !expression.includes("await "))
    .map(([, forms]) =>
      forms.map((form) => {
        const typed = form.replaceAll(/\b(Fields|Sync|Async|Owning)\b/g, `$1${given}`);
        return { form, line: lines.push(`${typed.replace("$", () => `${key}: ${expression}`)};`) };
      }),
    );
  lines.push("} }");
  return { row, accepted, groups };
});

test("the table has well over a hundred rows", () => expect(cases.length).toBeGreaterThan(150));

describe.each(Object.entries(compilers))("TypeScript %s", (_version, compiler) => {
  let errors;
  beforeAll(async () => {
    const options = { exactOptionalPropertyTypes: true, skipLibCheck: true, types: [] };
    const compiled = await compile(compiler, { "table.ts": lines.join("\n") }, options);
    errors = new Map(compiled.errors["table.ts"].map(({ line, message }) => [line, message]));
  });

  test("only the expressions have errors", () => {
    const tried = new Set(cases.flatMap(({ groups }) => groups.flat().map(({ line }) => line)));
    expect([...errors].filter(([line]) => !tried.has(line))).toEqual([]);
  });

  test("the plain literal does what the table says", () => {
    const wrong = cases.filter(
      ({ accepted, groups }) => errors.has(groups[0][0].line) === accepted,
    );
    expect(wrong.map(({ row }) => row)).toEqual([]);
  });

  test("every macro agrees with it", () => {
    const differences = cases.flatMap(({ row, groups }) =>
      groups.flatMap(([plain, ...macros]) =>
        macros
          .filter(({ line }) => errors.has(line) !== errors.has(plain.line))
          .map(({ form, line }) => `${row} | ${form} | ${errors.get(line) ?? "accepted"}`),
      ),
    );
    expect(differences).toEqual([]);
  });
});
