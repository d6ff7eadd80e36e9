import { execFileSync } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import * as memory from "pin-init/memory";
import { expect, test } from "vitest";
import { instantiate } from "../../../examples/wasm-list/compile.js";
import { emptyProject } from "../../support/project.js";

const { alignOf, array, offsetOf, sizeOf } = memory;

const C_TYPES = { bool: "_Bool", f32: "float", f64: "double", pointer: "void *" };
for (const bits of [8, 16, 32, 64]) {
  Object.assign(C_TYPES, { [`u${bits}`]: `uint${bits}_t`, [`i${bits}`]: `int${bits}_t` });
}

const { record } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3, depthIdentifier: "type" },
    { weight: 6, arbitrary: fc.record({ scalar: fc.constantFrom(...Object.keys(C_TYPES)) }) },
    fc.record({ chars: fc.integer({ min: 1, max: 9 }) }),
    fc.record({ opaque: fc.integer({ min: 1, max: 3 }), align: fc.constantFrom(1, 4, 16) }),
    { weight: 2, arbitrary: fc.record({ element: tie("type"), length: fc.nat(4) }) },
    { weight: 3, arbitrary: tie("record") },
  ),
  record: fc.record({
    kind: fc.constantFrom("struct", "struct", "union"),
    members: fc.array(tie("type"), { minLength: 1, maxLength: 6 }),
    packed: fc.constantFrom(false, false, false, true, 2, 4),
    align: fc.constantFrom(undefined, undefined, undefined, 2, 16, 64),
  }),
}));

const records = fc.sample(record, { seed: 6, numRuns: 400 });

/** Declares every record both ways. Gives the C, and each question for it with our answer. */
function declareAll(pointer) {
  const lines = ["#include <stddef.h>", "#include <stdint.h>"];
  const answers = new Map();

  function define(type) {
    if (type.scalar) {
      const layout = memory[type.scalar] ?? pointer;
      return { layout, typedef: (name) => `typedef ${C_TYPES[type.scalar]} ${name};` };
    }
    if (type.chars) {
      const layout = memory.chars(type.chars);
      return { layout, typedef: (name) => `typedef char ${name}[${type.chars}];` };
    }
    if (type.opaque) {
      const size = type.opaque * type.align;
      const body = `struct { _Alignas(${type.align}) char bytes[${size}]; }`;
      return {
        layout: memory.opaque(size, type.align),
        typedef: (name) => `typedef ${body} ${name};`,
      };
    }
    if (type.element) {
      const element = declare(type.element);
      const layout = array(element.layout, type.length);
      return { layout, typedef: (name) => `typedef ${element.name} ${name}[${type.length}];` };
    }
    const { kind, packed, align } = type;
    const members = type.members.map(declare);
    const layouts = Object.fromEntries(members.map(({ layout }, index) => [`m${index}`, layout]));
    const attributes = [packed === true && "packed", align && `aligned(${align})`].filter(Boolean);
    const body = members.map(({ name }, index) => `${name} m${index};`).join(" ");
    const typedef = (name) =>
      `#pragma pack(${typeof packed === "number" ? packed : ""})\n` +
      `typedef ${kind} __attribute__((${attributes})) { ${body} } ${name};\n#pragma pack()`;
    return { layout: memory[kind](layouts, { packed, align }), typedef };
  }

  function declare(type) {
    const { layout, typedef } = define(type);
    const name = `T${lines.length}`;
    lines.push(typedef(name));
    answers.set(`sizeof(${name})`, sizeOf(layout)).set(`_Alignof(${name})`, alignOf(layout));
    type.members?.forEach((_, index) => {
      answers.set(`offsetof(${name}, m${index})`, offsetOf(layout, `m${index}`));
    });
    return { name, layout };
  }

  records.forEach(declare);
  lines.push(`static const uint32_t answers[] = { ${[...answers.keys()].join(",\n")} };`);
  return { declarations: lines.join("\n"), answers };
}

function expectSame(answers, fromC) {
  expect(fromC.length).toBe(answers.size);
  expect(answers.size).toBeGreaterThan(5000);
  expect([...answers].filter(([, ours], index) => ours !== fromC[index])).toEqual([]);
}

test("generated layouts equal gcc's for this 64-bit machine", () => {
  const { declarations, answers } = declareAll(memory.ptr64);
  const main = "#include <stdio.h>\nint main() { fwrite(answers, sizeof answers, 1, stdout); }";
  const cwd = emptyProject({ "layouts.c": `${declarations}\n${main}` });
  execFileSync("gcc", ["-w", "layouts.c", "-o", "layouts"], { cwd });
  expectSame(
    answers,
    new Uint32Array(Uint8Array.from(execFileSync(path.join(cwd, "layouts"))).buffer),
  );
});

test("generated layouts equal clang's for wasm32", () => {
  const { declarations, answers } = declareAll(memory.ptr32);
  const exported = `
    __attribute__((export_name("start"))) const void *start() { return answers; }
    __attribute__((export_name("count"))) int count() { return sizeof answers / 4; }`;
  const folder = emptyProject({ "layouts.c": declarations + exported });
  const wasm = instantiate(pathToFileURL(path.join(folder, "layouts.c")));
  expectSame(answers, new Uint32Array(wasm.memory.buffer, wasm.start(), wasm.count()));
});
