// Whole processes, from start to exit: `pin-init/register` against tsx, and esbuild with the plugin
// against esbuild alone. The others get the same program, with its macros expanded beforehand.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expand } from "pin-init/expand";
import { repeat } from "./support/generated.js";
import { measure } from "./support/measure.js";
import { report, target } from "./support/report.js";
import { RESOURCE, macroFile } from "./support/sources.js";

const folder = fileURLToPath(new URL(".generated/startup", import.meta.url));
const cache = path.join(folder, "cache");
const ROUNDS = { operations: 1e6, rounds: 7, warmUp: 1 };

/** Writes the program twice, as `macros/` and `expanded/`. Each of its files has a macro call. */
function writeProgram(count, type) {
  const names = repeat(count, (index) => `make${index}`);
  const imports = names.map((name) => `import { ${name} } from "./${name}.js";\n`).join("");
  const files = {
    "resource.ts": RESOURCE,
    ...Object.fromEntries(names.map((name, index) => [`${name}.ts`, macroFile(1, index)])),
    "main.ts": `${imports}console.log([${names}].reduce((sum, make) => sum + make().c.size, 0));`,
  };
  fs.rmSync(folder, { recursive: true, force: true });
  for (const kind of ["macros", "expanded"]) {
    fs.mkdirSync(path.join(folder, kind), { recursive: true });
    for (const [name, text] of Object.entries(files)) {
      const code = kind === "macros" ? text : expand(text, name).code;
      fs.writeFileSync(path.join(folder, kind, name), code);
    }
  }
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ type }));
  fs.writeFileSync(path.join(folder, "tsconfig.json"), '{"compilerOptions":{"target":"es2022"}}');
}

function run(args, env) {
  // tsx keeps its cache in the temporary folder.
  const caches = { PIN_INIT_CACHE: cache, TMPDIR: folder };
  const options = { cwd: folder, encoding: "utf8", env: { ...process.env, ...caches, ...env } };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

const TSX = ["--import", "tsx", "expanded/main.ts"];
const REGISTER = ["--import", "pin-init/register", "macros/main.ts"];

for (const [count, type] of [
  [1, "module"],
  [200, "module"],
  [200, "commonjs"],
]) {
  writeProgram(count, type);
  const contenders = {
    "tsx, warm": () => run(TSX),
    "tsx, no cache": () => run(TSX, { TSX_DISABLE_CACHE: "1" }),
    // An empty cache, which the run fills for the next row.
    "register, cold": () => (fs.rmSync(cache, { recursive: true, force: true }), run(REGISTER)),
    "register, warm": () => run(REGISTER),
  };
  const times = await measure(contenders, ROUNDS);
  report(`Start a program, type ${type}, files with macros: ${count}`, times, "ms");
  target("warm ÷ tsx", times["register, warm"] / times["tsx, warm"], { atMost: 1 });
  target("cold ÷ tsx", times["register, cold"] / times["tsx, no cache"], { atMost: 1.5 });
}

writeProgram(1, "module");
function build(kind, head, plugins) {
  const options = `{ entryPoints: ["${kind}/main.ts"], bundle: true, packages: "external", write: false, plugins: [${plugins}] }`;
  const script = `import { build } from "esbuild"; ${head}
    console.log((await build(${options})).outputFiles[0].text.includes("pin-init/internal"));`;
  return () => run(["--input-type=module", "--eval", script]);
}
const builds = {
  "no plugin": build("expanded", "", ""),
  "plugin, warm": build("macros", 'import pinInit from "pin-init/esbuild";', "pinInit()"),
};
const times = await measure(builds, { ...ROUNDS, rounds: 15 });
report("An esbuild build of three files", times, "ms");
target("warm ÷ no plugin", times["plugin, warm"] / times["no plugin"], { atMost: 1.5 });
fs.rmSync(folder, { recursive: true });
