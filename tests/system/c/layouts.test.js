// Random structs and unions against two compilers: where each member lies, and what its bytes mean.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { alignOf, lp64, offsetOf, sizeOf, view, wasm32 } from "pin-init/memory";
import { beforeAll, describe, expect, test } from "vitest";
import { instantiate } from "../../../examples/wasm-list/compile.js";
import { linkedProject, writeFiles } from "../../support/project.js";
import { generated, typeFlags } from "./bindgen.js";
import { declareAll } from "./generated-types.js";

/** What the bytes hold before a member is written. Larger types only have their offsets compared. */
const FILLER = 0xa5;
const LARGEST = 256;

function valueFor({ width, signed, scalar }, index) {
  if (scalar?.[0] === "f") return index - 1000.25;
  const noise = (BigInt(index + 1) * 0x9e37_79b9_7f4a_7c15n) >> 3n;
  return BigInt[signed ? "asIntN" : "asUintN"](width, noise);
}

function casesOf(declared) {
  const questions = declared.flatMap(({ name, members }) => [
    { name, c: `sizeof(${name})`, ask: sizeOf },
    { name, c: `_Alignof(${name})`, ask: alignOf },
    ...members
      .filter(({ isBitField }) => !isBitField)
      .map((member) => ({
        name,
        c: `offsetof(${name}, ${member.name})`,
        ask: (layout) => offsetOf(layout, member.name),
      })),
  ]);
  const writes = declared
    .filter(({ layout }) => sizeOf(layout) <= LARGEST)
    .flatMap(({ name, members }) =>
      members.filter(({ width }) => width).map((member) => ({ name, member })),
    )
    .map((write, index) => ({ ...write, value: valueFor(write.member, index) }));
  return { questions, writes };
}

/** Fills `results` with each answer, and then with the bytes after each write. */
function programFor({ questions, writes }) {
  const functions = writes.map(({ name, member, value }, index) => {
    const literal = typeof value === "bigint" ? `${BigInt.asUintN(64, value)}ULL` : value;
    const stored = member.swapped ? `__builtin_bswap${member.width}(${literal})` : literal;
    return `__attribute__((optnone, noinline)) void write${index}(${name} *value) { value->${member.name} = ${stored}; }`;
  });
  return `#include "types.h"
    struct {
      _Alignas(64) unsigned char written[${writes.length}][${LARGEST}];
      uint32_t answers[${questions.length}];
    } results;
    const uint32_t answers[] = { ${questions.map(({ c }) => c).join(",\n")} };
    ${functions.join("\n")}
    void *writers[] = { ${writes.map((_, index) => `write${index}`)} };
    void *fill(void) {
      __builtin_memcpy(results.answers, answers, sizeof answers);
      __builtin_memset(results.written, ${FILLER}, sizeof results.written);
      for (int i = 0; i < ${writes.length}; i++) ((void (*)(void *))writers[i])(results.written[i]);
      return &results;
    }`;
}

function withGcc(cwd, program) {
  const main = "#include <stdio.h>\nint main() { fwrite(fill(), sizeof results, 1, stdout); }";
  writeFiles(cwd, { "main.c": `${program}\n${main}` });
  execFileSync("gcc", ["-w", "-Wno-packed-bitfield-compat", "main.c", "-o", "main"], { cwd });
  return Buffer.from(execFileSync(path.join(cwd, "main"), { maxBuffer: 2 ** 26 }));
}

function withClang(cwd, program) {
  const start = '__attribute__((export_name("start"))) void *start() { return fill(); }';
  const quiet = '#pragma clang diagnostic ignored "-Weverything"';
  writeFiles(cwd, { "main.c": `${quiet}\n${program}\n${start}` });
  const wasm = instantiate(pathToFileURL(path.join(cwd, "main.c")));
  return Buffer.from(wasm.memory.buffer, wasm.start());
}

describe.each([
  ["gcc on x86-64", lp64, "x86_64-linux", withGcc],
  ["clang on wasm32", wasm32, "wasm32", withClang],
])("%s", (_, abi, target, run) => {
  const { header, declared } = declareAll(abi);
  const cases = casesOf(declared);
  const cwd = linkedProject({ "types.h": header });
  let results;
  beforeAll(() => void (results = run(cwd, programFor(cases))));

  function expectSame(layouts) {
    const { questions, writes } = cases;
    const answerAt = (index) => results.readUint32LE(writes.length * LARGEST + index * 4);
    const wrong = questions.filter(
      ({ name, ask }, index) => ask(layouts[name]) !== answerAt(index),
    );
    expect(wrong.map(({ c }) => c)).toEqual([]);

    const differing = writes.filter(({ name, member, value }, index) => {
      const theirs = results.subarray(index * LARGEST, (index + 1) * LARGEST);
      const read = view(layouts[name], theirs)[member.name];
      const expected = { bigint: BigInt, number: Number, boolean: Boolean }[typeof read](value);
      const ours = Buffer.alloc(LARGEST, FILLER);
      view(layouts[name], ours)[member.name] = expected;
      return read !== expected || !ours.equals(theirs);
    });
    expect(differing.map(({ name, member }) => `${name}.${member.name}`)).toEqual([]);
    expect(questions.length).toBeGreaterThan(2000);
    expect(writes.filter(({ member }) => member.isBitField).length).toBeGreaterThan(500);
  }

  test("agrees with the layouts", () => {
    expectSame(Object.fromEntries(declared.map(({ name, layout }) => [name, layout])));
  });

  test("agrees with what bindgen makes of the same declarations", async () => {
    const names = typeFlags(declared.map(({ name }) => name));
    const { types, stderr } = await generated(cwd, "types", [
      "types.h",
      "--target",
      target,
      ...names,
    ]);
    // Some of the types have an empty array before other members.
    expect(stderr.replace(/.* has no length, .*\n/g, "")).toBe("");
    expectSame(types);
  });
});
