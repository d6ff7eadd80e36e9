// Emscripten modules as they come from npm.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { err, initZeroed, ok } from "pin-init";
import {
  addressOf,
  array,
  asyncFfiInit,
  ptr32,
  struct,
  u8,
  wasm32,
  wasmHeap,
} from "pin-init/memory";
import { expect, test } from "vitest";
import { execute } from "../support/project.js";

const [SQLITE_ERROR, READWRITE_CREATE] = [1, 6];

const require = createRequire(import.meta.url);
const binary = (name) => readFileSync(require.resolve(name));

async function waSqlite(build) {
  const { default: create } = await import(`wa-sqlite/dist/${build}.mjs`);
  return create({ wasmBinary: binary(`wa-sqlite/dist/${build}.wasm`) });
}

/** Passes views to C, and has the module grow its memory under them. */
function exercise(module, heap, open) {
  using name = heap.cstring(":memory:");
  using db = heap.out(ptr32);
  using holder = heap.init(initZeroed(struct({ name: wasm32.cstring })));
  holder.name = name;
  using large = heap.init(initZeroed(array(u8, 2 ** 25)));
  expect([open(name, db), holder.name, large.at(-1)]).toEqual([0, ":memory:", 0]);
  expect(module.UTF8ToString(module._sqlite3_errmsg(db.value))).toBe("not an error");
}

test("wa-sqlite is a heap as it is", async () => {
  const module = await waSqlite("wa-sqlite");
  const before = module.HEAPU8;
  exercise(module, wasmHeap(module), (name, db) => module._sqlite3_open_v2(name, db, 6, null));
  expect(before.length).toBe(0);
});

test("sql.js exposes no memory, and the recipe in the error works", async () => {
  const path = require.resolve("sql.js");
  // It remembers its first module, so each start needs a fresh copy.
  const createModule = (options) => (delete require.cache[path], require(path)(options));
  const plain = await createModule();
  let message;
  expect(() => wasmHeap(plain)).toThrow(expect.toSatisfy((error) => (message = error.message)));

  const recipe = message
    .split("\n")
    .slice(1, -1)
    .join("\n")
    .replace("wasmHeap(", "const heap = $&");
  const AsyncFunction = (async () => {}).constructor;
  const follow = AsyncFunction(
    "createModule, wasmBytes, wasmHeap",
    `${recipe} return [Module, heap];`,
  );
  const [module, heap] = await follow(createModule, binary("sql.js/dist/sql-wasm.wasm"), wasmHeap);
  exercise(module, heap, module._sqlite3_open);
});

test("asyncFfiInit waits for a call that Asyncify suspends", async () => {
  const module = await waSqlite("wa-sqlite-async");
  const { MemoryAsyncVFS } = await import("wa-sqlite/src/examples/MemoryAsyncVFS.js");
  const vfs = new MemoryAsyncVFS();
  module.registerVFS(vfs, true);
  const open = module.cwrap("sqlite3_open_v2", "number", Array(4).fill("number"), { async: true });
  const heap = wasmHeap(module);
  using name = heap.cstring("file.db");
  const opening = (vfsName) =>
    asyncFfiInit(struct({ db: ptr32 }), async (address) => {
      const status = await open(addressOf(name), address, READWRITE_CREATE, vfsName);
      return status === 0 ? ok() : err(status);
    });

  using unknown = heap.cstring("no such file system");
  expect((await heap.tryAsyncPinInit(opening(addressOf(unknown)))).error).toBe(SQLITE_ERROR);
  using handle = await heap.asyncPinInit(opening(0));
  expect(module.UTF8ToString(module._sqlite3_errmsg(handle.db))).toBe("not an error");
  expect([...vfs.mapNameToFile.keys()]).toEqual([expect.stringContaining("file.db")]);
});

test("the SQLite example", async () => {
  const { status, stdout, output } = await execute("npm", ["run", "--silent", "example:sqlite"]);
  expect(status, output).toBe(0);
  expect(stdout.trimEnd().split("\n")).toEqual([
    "2 to 192.0.2.7:443",
    "1 to 192.0.2.53:53",
    "destination: Ip takes 20 bytes, so at offset 14 it is out of bounds: the memory has 4.",
    expect.stringMatching(/^file systems: .*unix/),
  ]);
});
