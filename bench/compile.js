import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { generateFolder, repeat } from "./support/generated.js";
import { report, target } from "./support/report.js";
import { RESOURCE, macroFile, ordinaryClasses, stackFile } from "./support/sources.js";

const bin = (file) => fileURLToPath(new URL(`../node_modules/${file}`, import.meta.url));
const ROUNDS = 8;

function project(name, files, makeFile, options) {
  const compilerOptions = {
    strict: true,
    target: "es2022",
    module: "nodenext",
    lib: ["es2022", "esnext.disposable"],
    types: [],
    skipLibCheck: true,
    outDir: "out",
    ...options,
  };
  return generateFolder(name, {
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "resource.ts": RESOURCE,
    ...Object.fromEntries(repeat(files, (index) => [`file${index}.ts`, makeFile(index)])),
  });
}

/** The best figure of interleaved runs. A run that reports an error throws. */
function best(compiler, projects, figureOf) {
  const figures = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, cwd] of Object.entries(projects)) {
      const start = performance.now();
      const args = [bin(compiler), "--extendedDiagnostics"];
      const output = execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
      const figure = figureOf(output, performance.now() - start);
      figures[name] = Math.min(figures[name] ?? Infinity, figure);
    }
  }
  return figures;
}

const ratioOf = (figures) => Object.values(figures)[1] / Object.values(figures)[0];

const plugins = [{ transform: "pin-init/transformer", transformProgram: true }];
const builds = {
  "100 lines and one macro call": (index) => macroFile(1, index) + ordinaryClasses(4, index + 1),
  "40 lines and two macro calls": (index) => macroFile(2, 2 * index),
};
for (const [size, makeFile] of Object.entries(builds)) {
  const projects = {
    "without the plugin": project("tspc-without", 500, makeFile),
    "with the plugin": project("tspc-with", 500, makeFile, { plugins }),
  };
  const times = best("ts-patch/bin/tspc.js", projects, (_, elapsed) => elapsed);
  report(`tspc on 500 files, each with ${size}`, times, "ms");
  target("with ÷ without", ratioOf(times), { atMost: 1.15 });
}

const checked = {
  DisposableStack: project("check-stack", 100, (index) => stackFile(10, 10 * index), {
    noEmit: true,
  }),
  "pin-init": project("check-macro", 100, (index) => macroFile(10, 10 * index), { noEmit: true }),
};
for (const [version, compiler] of [
  [6, "typescript/bin/tsc"],
  [7, "typescript-7/bin/tsc"],
]) {
  const times = best(
    compiler,
    checked,
    (output) => 1000 * /Check time: +([\d.]+)s/.exec(output)[1],
  );
  report(`Check time of 1,000 classes, TypeScript ${version}`, times, "ms");
  target("pin-init ÷ DisposableStack", ratioOf(times), { atMost: 3 });
}
