import { PinData, from, pinInit, run } from "pin-init";
import { ptr32 } from "pin-init/memory";
import { Connection, SQLITE_DONE, SQLITE_OK, SQLITE_OPEN_READWRITE_CREATE } from "./sqlite.js";
import { SQLITE_ROW, SQLITE_TRANSIENT, SQLITE_UTF8, Statement, heap, sqlite } from "./sqlite.js";

/** An SQL function of one blob, which it gets where that lies in SQLite's memory. */
export type BlobFunction = (pointer: number, size: number) => string;

function open(name: string): Connection {
  using path = heap.cstring(name);
  using out = heap.out(ptr32);
  const status = sqlite._sqlite3_open_v2(path, out, SQLITE_OPEN_READWRITE_CREATE, null);
  // SQLite gives a connection even when it fails, and that has to be closed too.
  const connection = heap.adopt(Connection, out.value, (db) => sqlite._sqlite3_close(db));
  if (status === SQLITE_OK) return connection;
  using failed = connection;
  throw errorIn(failed);
}

function errorIn(connection: Connection): Error {
  return new Error(sqlite.UTF8ToString(sqlite._sqlite3_errmsg(connection)));
}

function define(connection: Connection, name: string, body: BlobFunction): void {
  const status = sqlite.createFunction(connection, name, 1, SQLITE_UTF8, 0, (context, [blob]) => {
    // An exception must not unwind SQLite's own frames.
    try {
      const pointer = sqlite._sqlite3_value_blob(blob!);
      using result = heap.cstring(body(pointer, sqlite._sqlite3_value_bytes(blob!)));
      sqlite._sqlite3_result_text(context, result, -1, SQLITE_TRANSIENT);
    } catch (error) {
      using message = heap.cstring(`${name}: ${(error as Error).message}`);
      sqlite._sqlite3_result_error(context, message, -1);
    }
  });
  if (status !== SQLITE_OK) throw errorIn(connection);
}

export class Database extends PinData<{ readonly connection: Connection }> {
  static new(name: string, functions: Record<string, BlobFunction>) {
    return pinInit(Database, (self) => ({
      connection: from(open(name)),
      ...run(() => {
        for (const [key, body] of Object.entries(functions)) define(self.connection, key, body);
      }),
    }));
  }

  /** Runs one statement, and gives its rows as text. */
  query(sql: string): string[][] {
    using statement = this.#prepare(sql);
    const length = sqlite._sqlite3_column_count(statement);
    const textIn = (column: number) =>
      sqlite.UTF8ToString(sqlite._sqlite3_column_text(statement, column));
    const rows: string[][] = [];
    for (let status; (status = sqlite._sqlite3_step(statement)) !== SQLITE_DONE;) {
      if (status !== SQLITE_ROW) throw errorIn(this.connection);
      rows.push(Array.from({ length }, (_, column) => textIn(column)));
    }
    return rows;
  }

  #prepare(sql: string): Statement {
    using text = heap.cstring(sql);
    using out = heap.out(ptr32);
    const status = sqlite._sqlite3_prepare_v2(this.connection, text, -1, out, null);
    if (status !== SQLITE_OK) throw errorIn(this.connection);
    return heap.adopt(Statement, out.value, (pointer) => sqlite._sqlite3_finalize(pointer));
  }
}
