// Peak memory while a 1 GiB struct is built, and built again in place.
import { importGenerated } from "./support/generated.js";
import { report, target } from "./support/report.js";

const GIB = 2 ** 30;
const { build, rebuild, sample } = await importGenerated(
  "large-struct",
  `
  import { Box, from, init, initArrayFromFn, reinit } from "pin-init";
  import { array, f64, struct, u32 } from "pin-init/memory";

  class Row extends struct({ id: u32, version: u32, weight: f64 }) {}
  const Rows = array(Row, ${GIB / 16 - 1});
  class Table extends struct({ version: f64, count: f64, rows: Rows }) {}

  const table = (version) =>
    init(Table, {
      version,
      count: ${GIB / 16 - 1},
      rows: from(initArrayFromFn(Rows, (id) => init(Row, { id, version, weight: id / 2 }))),
    });
  export const build = () => Box.init(table(1));
  export const rebuild = (value) => reinit(value, table(2)).unwrap();
  export const sample = ({ rows }) => [rows.at(0).version, rows.at(-1).version, rows.at(-1).id];`,
);

function expectVersion(table, version) {
  const found = sample(table).join();
  if (found !== `${version},${version},${GIB / 16 - 2}`) throw new Error(`Wrong rows: ${found}`);
}

globalThis.gc();
const before = process.memoryUsage.rss();
const addedPeak = () => (process.resourceUsage().maxRSS * 1024 - before) / GIB;

const table = build();
expectVersion(table, 1);
const built = addedPeak();
rebuild(table);
expectVersion(table, 2);
const rebuilt = addedPeak();

report("Added peak memory for a 1 GiB struct", { built, "after reinit": rebuilt }, "GiB");
target("GiB to build it", built, { atLeast: 0.95, atMost: 1.1 });
target("GiB after reinit", rebuilt, { atMost: 1.1 });
