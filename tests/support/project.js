import { spawn } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export const read = (...parts) => fs.readFileSync(path.resolve(root, ...parts), "utf8");

/** The source files in a folder of `fixtures/`, as paths from the root. */
export function fixturesIn(folder) {
  return fs
    .readdirSync(path.join(root, "fixtures", folder))
    .filter((name) => /^[^.]+\.[cm]?[jt]sx?$/.test(name))
    .map((name) => `fixtures/${folder}/${name}`);
}

const folders = [];
afterAll(() => folders.splice(0).forEach((made) => fs.rmSync(made, { recursive: true })));

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    const isData = typeof content === "string" || Buffer.isBuffer(content);
    fs.writeFileSync(file, isData ? content : JSON.stringify(content));
  }
}

/** A folder outside the checkout, removed after the test file. */
export function emptyProject(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "pin-init-")));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

/** An `emptyProject` in which the built checkout and the named packages are installed. */
export function linkedProject(files = {}, packages = []) {
  const folder = emptyProject({ "package.json": { type: "module" }, ...files });
  for (const name of ["pin-init", ...packages]) {
    const link = path.join(folder, "node_modules", name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    const target = name === "pin-init" ? root : path.join(root, "node_modules", name);
    fs.symlinkSync(target, link, "junction");
  }
  return folder;
}

/** Runs a program to its end. `output` is both of its streams. */
export function execute(command, args, options) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd: root, ...options });
    const result = { stdout: "", stderr: "", output: "" };
    for (const stream of ["stdout", "stderr"]) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        result[stream] += text;
        result.output += text;
      });
    }
    child.on("error", reject).on("close", (status) => resolve({ status, ...result }));
  });
}

export const node = (args, cwd = root) => execute(process.execPath, args, { cwd });

/** Each is called by path, because any of them may own the `tsc` command. */
export const compilers = {
  5.9: path.join(root, "node_modules/typescript-5/bin/tsc"),
  6: path.join(root, "node_modules/typescript/bin/tsc"),
  7: path.join(root, "node_modules/typescript-7/bin/tsc"),
};

export const tspc = path.join(root, "node_modules/ts-patch/bin/tspc.js");
