// `npm run bench [-- NAME…]`: runs each suite of this folder in a process of its own.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { fileURLToPath } from "node:url";
import { nodeRelease } from "../scripts/node-releases.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const suites = fs
  .readdirSync(here)
  .filter((file) => file.endsWith(".js") && file !== "run.js")
  .map((file) => file.slice(0, -".js".length));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : suites;
const unknown = wanted.find((name) => !suites.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". Choose from: ${suites.join(", ")}.`);
  process.exit(2);
}

// Node 24 has a native DisposableStack.
const hasOwnStack = typeof DisposableStack === "function";
const engines = hasOwnStack ? [process.execPath] : [nodeRelease(24), process.execPath];

console.log(`${os.cpus().length} × ${os.cpus()[0].model.trim()}, ${os.type()} ${os.arch()}`);
for (const engine of engines) {
  const version = spawnSync(engine, ["--version"], { encoding: "utf8" }).stdout.trim();
  for (const suite of wanted) {
    console.log(`\n=== ${suite}, Node ${version}`);
    const args = ["--expose-gc", `${suite}.js`];
    if (spawnSync(engine, args, { cwd: here, stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}
