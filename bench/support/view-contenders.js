// Twelve distinct structs of three 4-byte members, and for each contender the source of each job.
import { CLASSES, importGenerated, repeat } from "./generated.js";

export const SIZE = 12;
/** Where the values start, since a pointer cannot be 0. */
export const START = 16;

const TYPES = {
  u32: { native: "Uint32", c: "uint32_t", value: "i" },
  i32: { native: "Int32", c: "int32_t", value: "-1 - i" },
  f32: { native: "Float32", c: "float", value: "i * 0.5" },
};
const ORDERS = ["u32 f32 f32", "i32 u32 f32", "f32 i32 u32", "u32 i32 i32"];

const structs = repeat(CLASSES, (n) => ({
  name: `S${n}`,
  members: ORDERS[n % ORDERS.length].split(" ").map((type, position) => ({
    name: `m${n}_${position}`,
    type,
    offset: position * 4,
    ...TYPES[type],
  })),
}));

const each = (list, write, separator = ", ") => list.map(write).join(separator);
const literal = (members) => `{ ${each(members, ({ name, value }) => `${name}: ${value}`)} }`;
const loop = (body) => `for (let i = 0; i < count; i++) { ${body} }`;
const summing = (body) => `let sum = 0; ${body} return sum;`;
const POINTER = `${START} + i * ${SIZE}`;
/** One of 64 values that are held on to, so that no compiler can hoist the access. */
const HELD = "i & 63";

const get = ({ native, offset }, at) => `data.get${native}(${at} + ${offset}, true)`;
const set = ({ native, offset, value }, at) =>
  `data.set${native}(${at} + ${offset}, ${value}, true);`;
const setAll = (members, at) => each(members, (member) => set(member, at), " ");
const readTwo = ({ members: [, b, c] }) =>
  summing(loop(`const at = ${POINTER}; sum += ${get(b, "at")} + ${get(c, "at")};`));

// A job is `[what runs once, what is timed]`, or only the latter. Both see `wasm`, `data`, `count`.
const byHand = {
  read: ({ members: [, b] }) => [
    `const held = Array.from({ length: 64 }, (_, i) => ${POINTER});`,
    summing(loop(`sum += ${get(b, `held[${HELD}]`)};`)),
  ],
  write: ({ members: [, b] }) => [
    `const held = Array.from({ length: 64 }, (_, i) => ${POINTER});`,
    loop(set(b, `held[${HELD}]`)),
  ],
  at: readTwo,
  iterate: readTwo,
  fill: ({ members }) => loop(`const at = ${POINTER}; ${setAll(members, "at")}`),
  allocate: ({ members }) =>
    loop(`const at = wasm.malloc(${SIZE}); ${setAll(members, "at")} wasm.free(at);`),
  borrow: readTwo,
};

const HEAP = "const heap = wasmHeap(wasm);";
const held = (name) =>
  `${HEAP} const held = Array.from({ length: 64 }, (_, i) => heap.view(${name}, ${POINTER}));`;
const rows = (name) => `const rows = view(array(${name}, count), wasm.memory, ${START});`;
const sumOf = ({ members: [, b, c] }) => `sum += row.${b.name} + row.${c.name};`;

const pinInit = {
  imports: `
    import { init, initArrayFromFn } from "pin-init";
    import { array, f32, i32, place, struct, u32, view, wasmHeap } from "pin-init/memory";`,
  declare: ({ name, members }) => `
    class ${name} extends struct({ ${each(members, (m) => `${m.name}: ${m.type}`)} }) {
      static new(i) { return init(${name}, ${literal(members)}); }
    }`,
  read: ({ name, members: [, b] }) => [
    held(name),
    summing(loop(`sum += held[${HELD}].${b.name};`)),
  ],
  write: ({ name, members: [, b] }) => [held(name), loop(`held[${HELD}].${b.name} = ${b.value};`)],
  at: (s) => [rows(s.name), summing(loop(`const row = rows.at(i); ${sumOf(s)}`))],
  iterate: (s) => [rows(s.name), summing(`for (const row of rows) { ${sumOf(s)} }`)],
  fill: ({ name }) =>
    `place(wasm.memory, ${START}).init(initArrayFromFn(array(${name}, count), (i) => ${name}.new(i)));`,
  allocate: ({ name }) => [HEAP, loop(`heap.init(${name}.new(i))[Symbol.dispose]();`)],
  borrow: (s) => [HEAP, summing(loop(`const row = heap.view(${s.name}, ${POINTER}); ${sumOf(s)}`))],
};

const gets = ({ members: [, b, c] }) => `sum += row.get("${b.name}") + row.get("${c.name}");`;
const viewAt = (name) => `new ${name}(data.buffer, ${POINTER}, ${SIZE})`;
const heldViews = (name) => `const held = Array.from({ length: 64 }, (_, i) => ${viewAt(name)});`;
const list = (name) => `const rows = new ${name}List(data.buffer, ${START}, count * ${SIZE});`;

const structurae = {
  imports: 'import { View } from "structurae"; const views = new View();',
  declare: ({ name, members }) => {
    const property = (m) => `${m.name}: { type: "number", btype: "${m.native.toLowerCase()}" }`;
    return `
      const ${name} = views.create({ $id: "${name}", type: "object", properties: { ${each(members, property)} } });
      const ${name}List = views.create({ type: "array", items: { type: "object", $ref: "#${name}" } });`;
  },
  read: ({ name, members: [, b] }) => [
    heldViews(name),
    summing(loop(`sum += held[${HELD}].get("${b.name}");`)),
  ],
  write: ({ name, members: [, b] }) => [
    heldViews(name),
    loop(`held[${HELD}].set("${b.name}", ${b.value});`),
  ],
  // Decoding an element is quicker than making a view of it, and encoding likewise.
  at: (s) => [list(s.name), summing(loop(`const row = rows.get(i); ${sumOf(s)}`))],
  iterate: (s) => [list(s.name), summing(`for (const row of rows) { ${gets(s)} }`)],
  fill: ({ name, members }) =>
    loop(`${name}.encode(${literal(members)}, data, ${POINTER}, ${SIZE});`),
  allocate: ({ name, members }) =>
    loop(
      `const at = wasm.malloc(${SIZE}); ${name}.encode(${literal(members)}, data, at, ${SIZE}); wasm.free(at);`,
    ),
  borrow: (s) =>
    summing(loop(`const row = ${s.name}.decode(data, ${POINTER}, ${SIZE}); ${sumOf(s)}`)),
};

const BYTES = "const bytes = new Uint8Array(data.buffer), base = koffi.address(bytes);";
const decodeEach = (s) => [
  BYTES,
  summing(loop(`const row = koffi.decode(base, ${POINTER}, ${s.name}); ${sumOf(s)}`)),
];

const koffi = {
  imports: 'import koffi from "koffi";',
  declare: ({ name, members }) => `
    const ${name} = koffi.struct({ ${each(members, (m) => `${m.name}: "${m.c}"`)} });
    const ${name}Member = koffi.type("${members[1].c}");`,
  read: ({ name }) => [
    BYTES,
    summing(loop(`sum += koffi.decode(base, ${START + 4} + (${HELD}) * ${SIZE}, ${name}Member);`)),
  ],
  write: ({ name, members: [, b] }) => [
    BYTES,
    loop(`koffi.encode(base, ${START + 4} + (${HELD}) * ${SIZE}, ${name}Member, ${b.value});`),
  ],
  at: decodeEach,
  iterate: (s) => [
    BYTES,
    summing(`for (const row of koffi.decode(base, ${START}, ${s.name}, count)) { ${sumOf(s)} }`),
  ],
  fill: ({ name, members }) => [
    BYTES,
    loop(`koffi.encode(base, ${POINTER}, ${name}, ${literal(members)});`),
  ],
  allocate: ({ name, members }) => [
    BYTES,
    loop(
      `const at = wasm.malloc(${SIZE}); koffi.encode(base, at, ${name}, ${literal(members)}); wasm.free(at);`,
    ),
  ],
  borrow: decodeEach,
};

const CONTENDERS = {
  "by hand, DataView": byHand,
  "pin-init": pinInit,
  "pin-init, optimize: false": { ...pinInit, options: { optimize: false } },
  structurae,
  koffi,
};

export const contenders = Object.keys(CONTENDERS);

/** For each job, a function `(wasm, data, count)` for each struct, which gives what to time. */
export async function loadContender(label) {
  const { imports = "", declare = () => "", options, ...jobs } = CONTENDERS[label];
  const sources = Object.entries(jobs).map(([job, write]) => {
    const functions = each(structs, (struct) => {
      const [timed, setUp = ""] = [write(struct)].flat().toReversed();
      return `(wasm, data, count) => { ${setUp} return () => { ${timed} }; }`;
    });
    return `${job}: [${functions}]`;
  });
  const source = `${imports}\n${each(structs, declare, "\n")}\nexport default { ${sources} };`;
  return (await importGenerated(`views-${label.replace(/\W+/g, "-")}`, source, options)).default;
}
