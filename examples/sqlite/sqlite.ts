// The part of wa-sqlite's Emscripten module that the example uses. A view passes as its address.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { opaque, wasm32, wasmHeap, struct, i32 } from "pin-init/memory";
import type { CString, EmscriptenHeap, Ref } from "pin-init/memory";

const { cstring, ptr } = wasm32;

/** `sqlite3` and `sqlite3_stmt`, of which only SQLite knows even the size. */
export class Connection extends opaque(0, 1) {}
export class Statement extends opaque(0, 1) {}

/** The members that `sqlite3_vfs` starts with. */
export class Vfs extends struct({
  iVersion: i32,
  szOsFile: i32,
  mxPathname: i32,
  pNext: ptr<Vfs>(() => Vfs),
  zName: cstring,
}) {}

export const [SQLITE_OK, SQLITE_ROW, SQLITE_DONE] = [0, 100, 101];
export const [SQLITE_UTF8, SQLITE_TRANSIENT, SQLITE_OPEN_READWRITE_CREATE] = [1, -1, 6];

interface Module extends EmscriptenHeap {
  _sqlite3_open_v2(name: CString, db: Ref<number>, flags: number, vfs: null): number;
  _sqlite3_close(db: number): number;
  _sqlite3_errmsg(db: Connection): number;
  _sqlite3_prepare_v2(
    db: Connection,
    sql: CString,
    size: number,
    out: Ref<number>,
    tail: null,
  ): number;
  _sqlite3_step(statement: Statement): number;
  _sqlite3_finalize(statement: number): number;
  _sqlite3_column_count(statement: Statement): number;
  _sqlite3_column_text(statement: Statement, column: number): number;
  _sqlite3_value_blob(value: number): number;
  _sqlite3_value_bytes(value: number): number;
  _sqlite3_result_text(context: number, text: CString, size: number, free: number): void;
  _sqlite3_result_error(context: number, text: CString, size: number): void;
  _sqlite3_vfs_find(name: null): number;
  UTF8ToString(pointer: number): string;
  createFunction(
    db: Connection,
    name: string,
    arity: number,
    encoding: number,
    data: number,
    call: (context: number, values: Uint32Array) => void,
  ): number;
}

const { resolve } = createRequire(import.meta.url);
const specifier = "wa-sqlite/dist/wa-sqlite.mjs";
const factory = (await import(specifier)) as { default(options: object): Promise<Module> };

export const sqlite = await factory.default({
  wasmBinary: readFileSync(resolve("wa-sqlite/dist/wa-sqlite.wasm")),
});
export const heap = wasmHeap(sqlite);
