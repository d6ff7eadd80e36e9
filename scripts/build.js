// Builds dist/: the transformer first, because the runtime is written with its macros.
import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "tsup";
import { buildParser } from "./build-parser.js";

const root = fileURLToPath(new URL("..", import.meta.url));
process.chdir(root);
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const entries = Object.values(manifest.exports).filter((entry) => entry.import);
const sourceOf = (output) => output.replace(/^(\.\/)?dist\//, "").replace(/\.js$/, ".ts");
// A CommonJS configuration file expects `require("pin-init/webpack")` to be the function itself.
const isOneValue = (entry) => entry.require.types.endsWith(".d.cts");
const common = { config: false, silent: true, target: "es2022", format: ["esm", "cjs"] };

async function buildTransformer() {
  const outputs = [...entries.map((entry) => entry.import.default), ...Object.values(manifest.bin)];
  const entry = outputs.map(sourceOf).filter((file) => file.startsWith("transformer/"));
  // Node 20 loads the hooks by path.
  entry.push("transformer/hosts/node/hooks.ts");
  await build({ ...common, entry, outDir: "dist/transformer", shims: true });
  for (const file of ["cli/main.cjs", "hosts/node/hooks.cjs"]) rmSync(`dist/transformer/${file}`);
  for (const { require: cjs } of entries.filter(isOneValue)) {
    appendFileSync(cjs.default, "module.exports = module.exports.default;\n");
  }
}

// One output file per module, so that a bundler can leave out each one that is not used.
async function buildRuntime() {
  const { expand } = await import("../dist/transformer/hosts/expand.js");
  const sources = ["./runtime/macros.ts", "./runtime/markers.ts", "./runtime/core/pin-data.ts"];
  const load = (file, extension) => {
    const { code, diagnostics } = expand(readFileSync(file, "utf8"), file, { sources });
    const internal = path.relative(path.dirname(file), "runtime/internal.js");
    const contents = code
      .replace('"pin-init/internal"', `"./${internal.replaceAll(path.sep, "/")}"`)
      .replace(/((?:from|import) "\.[^"]*)\.js"/g, `$1${extension}"`);
    const errors = diagnostics.map(({ line, message }) => ({ text: `${file}:${line} ${message}` }));
    return { contents, loader: "ts", errors };
  };
  const plugin = {
    name: "expand-runtime",
    setup({ onLoad, initialOptions }) {
      onLoad({ filter: /\.ts$/ }, (file) => load(file.path, initialOptions.outExtension[".js"]));
    },
  };
  await build({
    ...common,
    entry: ["runtime/**/*.ts", "!runtime/types/**"],
    outDir: "dist/runtime",
    bundle: false,
    splitting: false,
    esbuildPlugins: [plugin],
    esbuildOptions(options) {
      // Drops the imports of macros that have been expanded.
      options.tsconfig = undefined;
      options.tsconfigRaw = { compilerOptions: { target: "es2022" } };
    },
  });
}

// There is one set of declarations, marked as CommonJS, and ESM entries re-export it. With two,
// an initializer from a CommonJS library would not fit a home in an ESM program.
function buildDeclarations() {
  const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--noCheck"];
  const tsc = "node_modules/typescript/bin/tsc";
  execFileSync(process.execPath, [tsc, ...flags, "--outDir", "dist/types"], { stdio: "inherit" });
  writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');
  for (const entry of entries) {
    const stem = `./${path.basename(entry.import.types, ".d.mts")}`;
    if (isOneValue(entry)) {
      writeFileSync(entry.require.types, `import value from "${stem}.js";\nexport = value;\n`);
      writeFileSync(
        entry.import.types,
        `import value from "${stem}.cjs";\nexport default value;\n`,
      );
    } else {
      writeFileSync(entry.import.types, `export * from "${stem}.js";\n`);
    }
  }
}

rmSync("dist", { recursive: true, force: true });
await buildTransformer();
await buildParser("dist/transformer/parser.cjs");
await buildRuntime();
buildDeclarations();
