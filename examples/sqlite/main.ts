import { Box } from "pin-init";
import { Database } from "./database.js";
import { destination } from "./packets.js";
import { Vfs, heap, sqlite } from "./sqlite.js";

/** An Ethernet frame for `host:port`, both in hexadecimal, as an SQL literal. */
const frame = (host: string, port: string) =>
  `x'${"00".repeat(12)}0800${"45000018000040004006" + "0000" + "0a000001"}${host}c350${port}'`;

using db = Box.pinInit(Database.new(":memory:", { destination }));
db.query("CREATE TABLE capture (frame BLOB)");
const [web, dns] = [frame("c0000207", "01bb"), frame("c0000235", "0035")];
db.query(`INSERT INTO capture VALUES (${web}), (${dns}), (${web})`);

const busiest = "SELECT destination(frame), count(*) FROM capture GROUP BY 1 ORDER BY 2 DESC";
for (const [address, count] of db.query(busiest)) console.log(`${count} to ${address}`);

try {
  db.query("SELECT destination(x'00112233')");
} catch (error) {
  console.log((error as Error).message);
}

const names = [];
for (let vfs: Vfs | null = heap.view(Vfs, sqlite._sqlite3_vfs_find(null)); vfs; vfs = vfs.pNext) {
  names.push(vfs.zName);
}
console.log(`file systems: ${names.sort().join(", ")}`);
