import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { emptyProject, read, root, writeFiles } from "../../support/project.js";

export const manifest = JSON.parse(read("package.json"));

let packed;

/** The file that `npm pack` makes. */
export function tarball() {
  if (packed) return packed;
  // From a copy with no scripts: `prepare` would rebuild dist/ under the other tests.
  const copy = emptyProject({ "package.json": { ...manifest, scripts: {} } });
  for (const name of [...manifest.files, "LICENSE"]) {
    fs.cpSync(path.join(root, name), path.join(copy, name), { recursive: true });
  }
  const name = execFileSync("npm", ["pack", "--silent"], { cwd: copy, encoding: "utf8" }).trim();
  return (packed = path.join(copy, name));
}

/** Makes the package in `target` available to `project` as `name`. */
export function link(project, name, target = path.join(root, "node_modules", name)) {
  if (!fs.existsSync(target)) throw new Error(`${target} is not installed.`);
  const place = path.join(project, "node_modules", name);
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.rmSync(place, { force: true });
  fs.symlinkSync(target, place, "junction");
}

/**
 * A project with the unpacked tarball in its node_modules, made without the network. Beside it are
 * only its declared dependencies and `packages`, which maps names to folders.
 */
export function packedProject(files = {}, packages = {}) {
  // Every test meets a space and a non-ASCII letter in its paths.
  const project = path.join(emptyProject(), "my café");
  writeFiles(project, { "package.json": { type: "module" }, ...files });
  const installed = path.join(project, "node_modules/pin-init");
  fs.mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", tarball(), "--strip-components=1"], { cwd: installed });
  for (const name of Object.keys(manifest.dependencies)) link(project, name);
  for (const [name, target] of Object.entries(packages)) link(project, name, target);
  return project;
}

/** For `packedProject`: these packages, as installed for the package in `folder`. */
export function packagesOf(folder, ...names) {
  return Object.fromEntries(
    names.map((name) => [name, path.join(root, folder, "node_modules", name)]),
  );
}
