import fs from "node:fs";
import path from "node:path";
import { Box, from, init, initZeroed } from "pin-init";
import { addressOf, alignOf, arena, offsetOf, sizeOf, toObject, u8, view } from "pin-init/memory";
import { withLength } from "pin-init/memory";
import { beforeAll, describe, expect, test } from "vitest";
import { compilers, linkedProject, node, read, root, writeFiles } from "../../support/project.js";
import { bindgen, generated, typeFlags } from "./bindgen.js";

const HEADER = `
  #include <stddef.h>
  #include <stdint.h>
  typedef uint16_t __be16;
  typedef __be16 port;
  typedef enum { OFF, ON = 4, BROKEN = -1 } mode;
  enum wide { HUGE = 1ULL << 40 };
  enum { LONELY = 3 };
  typedef struct node node_t;
  struct list { node_t *head, **tail; };
  struct node { node_t *next; struct list *list; const char *name; struct hidden *hidden; int *count;
                void (*visit)(node_t *); unsigned char *buffer; size_t size; mode mode : 4; };
  struct packet { port ports[2]; char tags[2][4]; struct { int x; } corner[2]; _Bool ok; short data[]; };
  struct odd { char first; long double real; _Complex float pair; int four __attribute__((vector_size(16)));
               __int128 big : 70; _Atomic struct { char three[3]; } flag; char last; };
  typedef struct { char byte; } small;
  typedef small __attribute__((aligned(8))) spaced;
  typedef int __attribute__((aligned(1))) loose_int;
  struct mixed { char a; spaced b; char c; loose_int d; int : 5; int e : 3; int f __attribute__((packed)); };
  struct io { void *base; uint64_t length; size_t sizes[2]; signed char tag[2]; float ratios[1]; void *all[1]; };
  typedef double matrix[2][2];
  struct class { int __proto__, constructor, $cost, größe, delete, toJSON; };
  struct array { struct class bits; };
  typedef int twin;
  struct twin { char c; };
  enum u8 { new, __proto__, ptr };
  struct shadowed { struct { long inner; } member; };
  #define member ) this would not compile (
  #ifdef EXTRA
  struct extra { int value; };
  #endif`;

const TYPES = `node_t wide LONELY packet odd mixed io matrix array twin u8 shadowed extra`.split(
  " ",
);
const cwd = linkedProject({ "all.h": HEADER });

describe.each(["x86_64-linux", "wasm32"])("for %s", (target) => {
  const pointerSize = target === "wasm32" ? 4 : 8;
  let types, code, stderr;
  beforeAll(async () => {
    const args = [
      "all.h",
      "--target",
      target,
      ...typeFlags([...TYPES, "struct twin"]),
      "--",
      "-DEXTRA",
    ];
    ({ types, code, stderr } = await generated(cwd, target, args));
  });

  test("pointers have types, and what they lead to is written too", () => {
    const heap = arena(256);
    heap.out(u8);
    const [list, first] = [types.list, types.node_t].map((type) => heap.init(initZeroed(type)));
    Object.assign(first, { list, name: heap.cstring("first"), mode: types.BROKEN });
    list.head = first;
    expect([list.head.list.head.name, first.mode, first.next]).toEqual(["first", -1, null]);
    expect(Number(toObject(list).head)).toBe(addressOf(first));
    expect([types.node_t, sizeOf(types.list)]).toEqual([types.node, 2 * pointerSize]);
    expect(code).toContain("tail: ptr(() => ptr<node>(() => node)),");
    expect(code).toMatch(
      /hidden: voidptr,\s+count: ptr\(\(\) => i32\),\s+visit: voidptr,\s+buffer: voidptr,\s+size: size_t,/,
    );
  });

  test("enums are objects, and their constants are exported too", () => {
    expect([types.mode, types.wide]).toEqual([{ OFF: 0, ON: 4, BROKEN: -1 }, { HUGE: 2n ** 40n }]);
    expect([types.ON, types.LONELY]).toEqual([4, 3]);
  });

  test("byte order, text, unnamed types and flexible arrays", () => {
    const bytes = Buffer.alloc(28);
    bytes.write("\x01\xbb\0\0ab\0\0cd", "latin1");
    bytes.writeInt16LE(-2, 24);
    expect(toObject(view(withLength(types.packet, 2), bytes))).toEqual({
      ports: [443, 0],
      tags: ["ab", "cd"],
      corner: [{ x: 0 }, { x: 0 }],
      ok: false,
      data: [0, -2],
    });
    expect([sizeOf(types.packet_corner), sizeOf(types.matrix), sizeOf(types.extra)]).toEqual([
      4, 32, 4,
    ]);
  });

  test("what has no layout is opaque, with a warning, and moves nothing", () => {
    for (const member of ["real", "pair", "four", "big", "flag"]) {
      expect(stderr).toContain(`warning: odd.${member} is `);
    }
    expect(code).toContain("real: opaque(16, 16),");
    expect([offsetOf(types.odd, "last"), sizeOf(types.odd)]).toEqual([80, 96]);
    expect(["b", "c", "d", "f"].map((name) => offsetOf(types.mixed, name))).toEqual([8, 9, 10, 15]);
    expect(alignOf(types.mixed)).toBe(8);
    expect(stderr).toContain("spaced is aligned to 8");
  });

  test("names stay text", () => {
    const value = Box.init(init(types.array, { bits: from(initZeroed(types.class)) }));
    const names = ["__proto__", "constructor", "$cost", "größe", "delete", "toJSON"];
    names.forEach((name, index) => (value.bits[name] = index));
    expect(Object.entries(toObject(value.bits))).toEqual(names.map((name, index) => [name, index]));
    expect(Object.entries(types.u8)).toEqual([
      ["new", 0],
      ["__proto__", 1],
      ["ptr", 2],
    ]);
    expect([types.new, types.ptr, sizeOf(types.twin), sizeOf(types.struct_twin)]).toEqual([
      0, 2, 4, 1,
    ]);
  });

  test("the output compiles, and checks itself as it loads", async () => {
    writeFiles(cwd, {
      [`use-${target}.mts`]: `
        import { view } from "pin-init/memory";
        import { init, zeroed } from "pin-init";
        import { io, node } from "./${target}.mjs";
        const value = view(io, new ArrayBuffer(64));
        value.base = null;
        value.base = value;
        value.length = "abc".length;
        value.tag = [1, 2];
        value.all = [null];
        export const read: [bigint, Int8Array] = [value.length, value.tag];
        init(io, { ...zeroed(io), length: 1 });
        init(node, { ...zeroed(node), next: view(node, new ArrayBuffer(99)).list!.head });
        // @ts-expect-error
        value.length = "3";`,
    });
    const flags =
      "--ignoreConfig --noEmit --strict --erasableSyntaxOnly --noUnusedLocals --module nodenext";
    expect((await node([compilers[7], ...flags.split(" "), `use-${target}.mts`], cwd)).output).toBe(
      "",
    );
    const edited = read(cwd, `dist/${target}.mjs`).replace("ok: bool", "ok: i32");
    writeFiles(cwd, { "edited.mjs": edited });
    expect((await node(["edited.mjs"], cwd)).stderr).toContain(
      "packet is not laid out as C has it",
    );
  });
});

test("an array with no length is flexible wherever it ends the type, and else warned of", async () => {
  writeFiles(cwd, {
    "flex.h": `
      struct filter { int count; union { struct { struct {} none; int all[]; }; int one[1]; }; };
      union raw { int word; unsigned char bytes[0]; };
      struct marked { struct { int first; int mark[0]; }; int last; };`,
  });
  const args = ["flex.h", "--target", "wasm32", ...typeFlags(["filter", "raw", "marked"])];
  const { types, stderr } = await generated(cwd, "flex", args);
  expect([...view(withLength(types.filter, 2), Int32Array.of(2, 7, 8)).all]).toEqual([7, 8]);
  expect(sizeOf(withLength(types.raw, 6))).toBe(6);
  expect(stderr.trim()).toMatch(/^.*warning: marked.mark has no length.*$/);
});

test("a name that C has is never given to another type", async () => {
  writeFiles(cwd, {
    "clash.h": `
      struct a_b { int x; };
      struct struct_a_b { short y; };
      struct a { struct { char c; } b; struct a_b d; struct struct_a_b e; };`,
  });
  const args = ["clash.h", "--target", "wasm32", "--type", "a"];
  const { types, stderr } = await generated(cwd, "clash", args);
  expect([types.a_b, types.struct_a_b, types.struct_a_b_].map(sizeOf)).toEqual([4, 2, 1]);
  expect(stderr).toContain("the unnamed struct is struct_a_b_");
});

test("a file's name cannot get out of its comment", async () => {
  const name = "a\u2028throw 1; */ b.h";
  writeFiles(cwd, { [name]: "struct point { int x; };\r\n" });
  const { types } = await generated(cwd, "named", [name, "--target", "wasm32", "--type", "point"]);
  expect(sizeOf(types.point)).toBe(4);
});

test("the zlib example's layouts are what the command writes today", async () => {
  const [, , , ...args] = read("examples/zlib/layouts.ts").split("\n")[1].split(" ");
  expect((await bindgen(args, { cwd })).status).toBe(0);
  expect(read(cwd, "layouts.ts")).toBe(read(root, "examples/zlib/layouts.ts"));
});

test.each([
  ["all.h --type list", 2, /Name a --target. Use x86_64-linux or wasm32/],
  ["all.h --target z80 --type list", 2, /no target "z80"/],
  ["all.h --target wasm32", 2, /each with --type/],
  ["--target wasm32 --type list", 2, /needs a header/],
  ["all.h --target wasm32 --type list -I.", 2, /Flags for clang go after --/],
  ["all.h --target wasm32 --type list --out all.h", 2, /must end in .ts/],
  ["none.h --target wasm32 --type list", 2, /Cannot read none.h/],
  ["all.h --target wasm32 --type pack", 2, /no type "pack". It has packet/],
  ["all.h --target wasm32 --type hidden", 2, /does not say what hidden holds/],
  ["all.h --target wasm32 --type list -- -Dport=(", 1, /all.h:\d+:\d+: error[^]*go after --/],
  ["all.h --target wasm32 --type list -- --target=x86_64-linux-gnu", 2, /8 bytes, not the 4/],
])("bindgen %s is refused, and writes nothing", async (line, code, message) => {
  const { status, stdout, stderr } = await bindgen(["--out", "no.mts", ...line.split(" ")], {
    cwd,
  });
  expect(stderr).toMatch(message);
  expect([status, stdout, fs.existsSync(path.join(cwd, "no.mts"))]).toEqual([code, "", false]);
});

test("without clang, it says how to install it", async () => {
  const args = ["all.h", "--target", "wasm32", "--type", "list"];
  const { status, stderr } = await bindgen(args, { cwd, env: { PATH: cwd } });
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/found no clang[^]*apt install clang/),
  ]);
});
