// The newer Node releases that tests and benchmarks run on, as conda-forge builds them.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const VERSIONS = { 22: "22.22.3", 24: "24.16.0" };

/** The path of that release's `node`: from `NODE_22` or `NODE_24`, or else installed on first use. */
export function nodeRelease(major) {
  const given = process.env[`NODE_${major}`];
  if (given) return given;
  const prefix = path.join(import.meta.dirname, `../.scratch/node-${VERSIONS[major]}`);
  const node = path.join(prefix, "bin/node");
  if (fs.existsSync(node)) return node;

  const source = ["--override-channels", "--channel", "conda-forge", `nodejs=${VERSIONS[major]}`];
  const args = ["create", "--quiet", "--yes", "--prefix", prefix, ...source];
  const { error, status, stderr } = spawnSync("micromamba", args, { encoding: "utf8" });
  if (status === 0) return node;
  fs.rmSync(prefix, { recursive: true, force: true });
  throw new Error(
    `Could not install Node ${major} with micromamba: ${error?.message ?? stderr.trim()}\n` +
      `Install micromamba, or set NODE_${major} to the path of a Node ${major} binary.`,
  );
}
