// Twelve distinct five-member structs, and for each contender the source that fills an array of each.
import { CLASSES, importGenerated, repeat } from "./generated.js";

const TYPES = {
  u8: { size: 1, native: "Uint8", peer: "UInt8", value: "i & 255" },
  u16: { size: 2, native: "Uint16", peer: "UInt16LE", value: "i & 65535" },
  i16: { size: 2, native: "Int16", peer: "Int16LE", value: "-(i & 1023)" },
  u32: { size: 4, native: "Uint32", peer: "UInt32LE", value: "i" },
  i32: { size: 4, native: "Int32", peer: "Int32LE", value: "seed - i" },
  f32: { size: 4, native: "Float32", peer: "Float32LE", value: "i * 0.5" },
  f64: { size: 8, native: "Float64", peer: "Float64LE", value: "i * 0.25 + seed" },
};

// The peers do not pad, so these need no padding: every contender then writes the same bytes.
const MEMBER_TYPES = [
  "f64 f32 f32 u32 i32",
  "f32 f32 f32 i32 u32",
  "i32 u32 u16 u8 u8",
  "f64 i32 i16 u8 u8",
  "f64 f64 f64 u32 i32",
  "u32 i32 f32 u16 i16",
].flatMap((list) => [list.split(" "), list.split(" ").toReversed()]);

const structs = repeat(CLASSES, (n) => {
  let size = 0;
  const members = MEMBER_TYPES[n].map((type, position) => {
    const offset = size;
    size += TYPES[type].size;
    return { name: `m${n}_${position}`, type, offset, ...TYPES[type] };
  });
  return { name: `S${n}`, members, size };
});

const each = (members, write, separator = ", ") => members.map(write).join(separator);
const literal = (members) => `{ ${each(members, ({ name, value }) => `${name}: ${value}`)} }`;

const pinInit = (element) => ({
  imports: `
    import { init, initArrayFromFn } from "pin-init";
    import { array, f32, f64, i16, i32, place, struct, u8, u16, u32 } from "pin-init/memory";`,
  declare: ({ name, members }) => `
    class ${name} extends struct({ ${each(members, (m) => `${m.name}: ${m.type}`)} }) {
      static new(i, seed) { return init(${name}, ${literal(members)}); }
    }`,
  fill: (struct) =>
    `return place(buffer).init(initArrayFromFn(array(${struct.name}, count), (i) => ${element(struct)}));`,
});

const CONTENDERS = {
  "by hand, DataView": {
    fill: ({ members, size }) => `
      const data = new DataView(buffer);
      for (let i = 0, at = 0; i < count; i++, at += ${size}) {
        ${each(members, (m) => `data.set${m.native}(at + ${m.offset}, ${m.value}, true);`, "\n")}
      }
      return data;`,
  },
  "pin-init": pinInit(({ name, members }) => `init(${name}, ${literal(members)})`),
  "pin-init, (i) => S.new(i)": pinInit(({ name }) => `${name}.new(i, seed)`),
  structurae: {
    imports: 'import { View } from "structurae"; const views = new View();',
    declare: ({ name, members }) => {
      const property = ({ name, native }) =>
        `${name}: { type: "number", btype: "${native.toLowerCase()}" }`;
      const items = `{ $id: "${name}", type: "object", properties: { ${each(members, property)} } }`;
      return `const ${name} = views.create(${items});`;
    },
    // Its fastest way: no view for each element.
    fill: ({ name, members, size }) => `
      const data = new DataView(buffer);
      for (let i = 0; i < count; i++) ${name}.encode(${literal(members)}, data, i * ${size}, ${size});
      return data;`,
  },
  "typed-struct": {
    imports: 'import { Struct } from "typed-struct";',
    declare: ({ name, members }) =>
      `const ${name} = new Struct("${name}")${each(members, (m) => `.${m.peer}("${m.name}")`, "")}.compile();`,
    fill: ({ name, members, size }) => `
      const bytes = Buffer.from(buffer);
      for (let i = 0; i < count; i++) {
        const item = new ${name}(bytes.subarray(i * ${size}, (i + 1) * ${size}));
        ${each(members, (m) => `item.${m.name} = ${m.value};`, "\n")}
      }
      return bytes;`,
  },
};

export const sizes = structs.map(({ size }) => size);

/** For each contender, a function `(buffer, count, seed)` for each struct. */
export async function loadStructContenders() {
  const loaded = {};
  for (const [label, { imports = "", declare, fill }] of Object.entries(CONTENDERS)) {
    const fillers = each(structs, (struct) => `(buffer, count, seed) => { ${fill(struct)} }`);
    const declarations = declare ? each(structs, declare, "\n") : "";
    const source = `${imports}\n${declarations}\nexport default [${fillers}];`;
    loaded[label] = (
      await importGenerated(`structs-${label.replace(/\W+/g, "-")}`, source)
    ).default;
  }
  return loaded;
}
