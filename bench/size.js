import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expand } from "pin-init/expand";
import { generateFolder } from "./support/generated.js";
import { report, target } from "./support/report.js";

const minimal = `
  import { Box, PinData, from, pinInit } from "pin-init";
  class Foo extends PinData {}
  export const make = (resource) => Box.pinInit(pinInit(Foo, { a: from(resource), b: 24 }));`;

function shippedBytes(source) {
  const folder = generateFolder("size", { "index.js": expand(source, "index.js").code });
  const options = { bundle: true, minify: true, format: "esm", target: "es2022", write: false };
  const [{ contents }] = buildSync({ ...options, entryPoints: [`${folder}/index.js`] }).outputFiles;
  return gzipSync(contents, { level: 9 }).length;
}

const sizes = {
  "PinData, pinInit, from, Box": shippedBytes(minimal),
  assemble: shippedBytes('export { assemble } from "pin-init";'),
  "all of pin-init": shippedBytes(
    'export * from "pin-init"; export * as i from "pin-init/internal";',
  ),
};
report("Bundled by esbuild, minified and gzipped", sizes, "bytes");
target("the minimal program", sizes["PinData, pinInit, from, Box"], { atMost: 3000 });
target("assemble", sizes.assemble, { atMost: 3000 });
