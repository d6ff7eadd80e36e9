// Random C types, each declared both in C and as a layout.
import fc from "fast-check";
import * as memory from "pin-init/memory";

const INTEGERS = {};
for (const bits of [8, 16, 32, 64]) {
  Object.assign(INTEGERS, { [`u${bits}`]: `uint${bits}_t`, [`i${bits}`]: `int${bits}_t` });
}
const OF_THE_ABI = { voidptr: "void *", long: "long", ulong: "unsigned long", size_t: "size_t" };
const C_TYPES = { bool: "_Bool", f32: "float", f64: "double", ...INTEGERS, ...OF_THE_ABI };

const { record } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3, depthIdentifier: "type" },
    { weight: 6, arbitrary: fc.record({ scalar: fc.constantFrom(...Object.keys(C_TYPES)) }) },
    fc.record({ bigEndian: fc.constantFrom(16, 32, 64) }),
    fc.record({ chars: fc.integer({ min: 1, max: 9 }) }),
    fc.record({ opaque: fc.integer({ min: 1, max: 3 }), align: fc.constantFrom(1, 4, 16) }),
    { weight: 2, arbitrary: fc.record({ element: tie("type"), length: fc.nat(4) }) },
    { weight: 3, arbitrary: tie("record") },
  ),
  member: fc.oneof(
    { maxDepth: 3, depthIdentifier: "type" },
    {
      weight: 6,
      arbitrary: fc.record({
        bitsOf: fc.constantFrom("bool", ...Object.keys(INTEGERS)),
        width: fc.nat(64),
        named: fc.constantFrom(true, true, true, false),
      }),
    },
    {
      weight: 8,
      arbitrary: fc.record({ type: tie("type"), aligned: fc.constantFrom(0, 0, 0, 0, 2, 8, 32) }),
    },
    { weight: 2, arbitrary: fc.record({ anonymous: tie("record") }) },
  ),
  record: fc.record({
    kind: fc.constantFrom("struct", "struct", "union"),
    members: fc.array(tie("member"), { minLength: 1, maxLength: 6 }),
    flexible: fc.constantFrom("", "", "", "u8", "u16", "f64"),
    packed: fc.constantFrom(false, false, false, true, 2, 4),
    align: fc.constantFrom(undefined, undefined, undefined, 2, 16, 64),
  }),
}));

const records = fc.sample(record, { seed: 6, numRuns: 500 });

/**
 * Gives the C, and for each struct and union its name, its layout and its named members. A member
 * that holds a number has its `width` in bits, and says whether it is `signed`.
 */
export function declareAll(abi) {
  const lines = ["#include <stddef.h>", "#include <stdint.h>"];
  for (const bits of [16, 32, 64]) lines.push(`typedef uint${bits}_t __be${bits};`);
  const declared = [];
  let count = 0;

  function typedef(text, layout) {
    const name = `T${count++}`;
    lines.push(`typedef ${text(name)};`);
    return { name, layout };
  }

  function declare(type) {
    const { scalar, bigEndian, chars, opaque, element, length, align } = type;
    if (scalar) {
      const layout = memory[scalar] ?? abi[scalar];
      const width = scalar === "bool" ? 1 : memory.sizeOf(layout) * 8;
      const number = scalar === "voidptr" ? {} : { width, signed: /^[ifl]/.test(scalar), scalar };
      return { name: C_TYPES[scalar], layout, number };
    }
    if (bigEndian) {
      const layout = memory.bigEndian(memory[`u${bigEndian}`]);
      return { name: `__be${bigEndian}`, layout, number: { width: bigEndian, swapped: true } };
    }
    if (chars) return typedef((name) => `char ${name}[${chars}]`, memory.chars(chars));
    if (opaque) {
      const body = `struct { _Alignas(${align}) char bytes[${opaque * align}]; }`;
      return typedef((name) => `${body} ${name}`, memory.opaque(opaque * align, align));
    }
    if (!element) return declareRecord(type, "");
    const inner = declare(element);
    return typedef(
      (name) => `${inner.name} ${name}[${length}]`,
      memory.array(inner.layout, length),
    );
  }

  /** `pragma` is the packing in force, which reaches into anonymous members. */
  function bodyOf({ kind, members, packed, align }, pragma, named, flexible) {
    const layouts = {};
    const texts = members.map(({ bitsOf, width, type, aligned, anonymous, ...member }) => {
      const name = `m${count++}`;
      if (anonymous) {
        const inner = bodyOf(anonymous, pragma, named, "");
        Object.assign(layouts, memory.anonymous(inner.layout));
        return `${inner.text};`;
      }
      if (bitsOf) {
        const most = bitsOf === "bool" ? 1 : Number(bitsOf.slice(1));
        const bits = member.named ? (width % most) + 1 : width % 3 ? width % (most + 1) : 0;
        const layout = memory.bits(memory[bitsOf], bits);
        Object.assign(layouts, member.named ? { [name]: layout } : memory.anonymous(layout));
        const number = { width: bits, signed: bitsOf[0] === "i", scalar: bitsOf };
        if (member.named) named.push({ name, isBitField: true, ...number });
        return `${C_TYPES[bitsOf]} ${member.named ? name : ""} : ${bits};`;
      }
      const inner = declare(type);
      layouts[name] = aligned ? memory.aligned(inner.layout, aligned) : inner.layout;
      named.push({ name, ...inner.number });
      return `${inner.name} ${name} ${aligned ? `__attribute__((aligned(${aligned})))` : ""};`;
    });
    if (flexible && kind === "struct" && named.length > 0) {
      layouts.tail = memory.flexible(memory[flexible]);
      named.push({ name: "tail" });
      texts.push(`${C_TYPES[flexible]} tail[];`);
    }
    const isPacked = packed === true && !pragma;
    const attributes = [isPacked && "packed", align && `aligned(${align})`].filter(Boolean);
    return {
      text: `${kind} __attribute__((${attributes})) { ${texts.join(" ")} }`,
      layout: memory[kind](layouts, { packed: pragma || isPacked, align }),
    };
  }

  function declareRecord(type, flexible) {
    const pragma = typeof type.packed === "number" ? type.packed : "";
    const members = [];
    const { text, layout } = bodyOf(type, pragma, members, flexible);
    lines.push(`#pragma pack(${pragma})`);
    const result = typedef((name) => `${text} ${name}`, layout);
    lines.push("#pragma pack()");
    declared.push({ ...result, members });
    return result;
  }

  for (const each of records) declareRecord(each, each.flexible);
  return { header: `${lines.join("\n")}\n`, declared };
}
