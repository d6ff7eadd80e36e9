import fs from "node:fs";
import path from "node:path";
import { linkedProject, node, read, root, writeFiles } from "../support/project.js";

const { compilerOptions } = JSON.parse(read("fixtures/tsconfig.json"));
const manifest = JSON.parse(read("package.json"));

/** Compiles `files`, and gives the errors by file. `text` is a whole message, `message` its first line. */
export async function compile(compiler, files, options) {
  const tsconfig = {
    compilerOptions: { ...compilerOptions, ...options },
    files: Object.keys(files),
  };
  const project = linkedProject({ ...files, "tsconfig.json": tsconfig }, ["@types/node"]);
  // Through a link, declarations could name the package's files by a relative path.
  fs.unlinkSync(path.join(project, "node_modules/pin-init"));
  for (const name of ["pin-init", "pin-init-runtime"]) {
    const installed = path.join(project, "node_modules", name);
    writeFiles(installed, { "package.json": { ...manifest, name } });
    fs.cpSync(path.join(root, "dist/types"), path.join(installed, "dist/types"), {
      recursive: true,
    });
  }
  const { output, status } = await node([compiler, "--pretty", "false"], project);
  const errors = {};
  const ERROR = /^(.+?)\((\d+),(\d+)\): error TS\d+: ((.*)(?:\n .*)*)/gm;
  for (const [, file, line, column, text, message] of output.matchAll(ERROR)) {
    (errors[file] ??= []).push({ line: Number(line), column: Number(column), text, message });
  }
  return { errors, output, status };
}
