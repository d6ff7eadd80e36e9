// Writes pin-init-runtime-VERSION.tgz: the runtime entries of the built package, with no dependencies.
import { execSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "tsup";
import ts from "typescript";

const README = `# pin-init-runtime

The runtime of pin-init, with no transformer and no dependencies. \`assemble\`, \`Owner\`, the
collections and \`pin-init-runtime/node\` need nothing else. Macros imported from here are expanded by
\`pin-init\`, which can then be a dev dependency. Its documentation covers both packages.
`;

const destination = path.resolve(process.argv[2] ?? fileURLToPath(new URL("..", import.meta.url)));
process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const stage = fs.mkdtempSync(path.join(tmpdir(), "pin-init-runtime-"));
const full = JSON.parse(fs.readFileSync("package.json", "utf8"));
const isRuntime = (file) => file?.includes("/runtime/");
const entries = Object.entries(full.exports).filter(([, entry]) =>
  isRuntime(entry.import?.default),
);

function write(file, text) {
  fs.mkdirSync(path.dirname(path.join(stage, file)), { recursive: true });
  fs.writeFileSync(path.join(stage, file), text);
}

/** `runtime/core/guard.js` becomes `runtime/core.guard.js`, since a folder takes 4 kB on disk. */
const flattened = (file) => file.replace(/(?<=\/runtime\/).*/, (rest) => rest.replaceAll("/", "."));

/** Copies a module or a declaration file, and those that it imports. */
function copyWithImports(file, extension) {
  if (fs.existsSync(path.join(stage, flattened(file)))) return;
  let text = fs.readFileSync(file, "utf8");
  const imports = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
  const targets = imports
    .filter((specifier) => specifier.startsWith("."))
    .map((specifier) => [specifier, path.posix.join(path.posix.dirname(file), specifier)]);
  for (const [specifier, target] of targets) {
    text = text.replaceAll(`"${specifier}"`, `"./${path.posix.basename(flattened(target))}"`);
  }
  write(flattened(file), text);
  for (const [, target] of targets) copyWithImports(target.replace(/\.js$/, extension), extension);
}

function writeManifest() {
  const kept = ["version", "keywords", "license", "type", "engines", "main", "types"];
  const manifest = {
    name: "pin-init-runtime",
    description: "The runtime of pin-init: all-or-nothing construction and disposal.",
    ...Object.fromEntries(kept.map((key) => [key, full[key]])),
    sideEffects: [...full.sideEffects.filter(isRuntime).map(flattened), "*.cjs"],
    typesVersions: { "*": { "*": ["dist/types/runtime/*.d.ts", "*"] } },
    exports: { ...Object.fromEntries(entries), "./package.json": "./package.json" },
    peerDependencies: { koffi: full.peerDependencies.koffi },
    peerDependenciesMeta: { koffi: { optional: true } },
  };
  write("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
}

try {
  for (const [, entry] of entries) {
    copyWithImports(entry.import.default, ".js");
    copyWithImports(entry.import.types, ".d.ts");
  }
  // Nothing shakes CommonJS, and with a file for each module it would be mostly boilerplate.
  await build({
    config: false,
    silent: true,
    entry: entries.map(([, entry]) => entry.import.default),
    outDir: path.join(stage, "dist/runtime"),
    outExtension: () => ({ js: ".cjs" }),
    format: "cjs",
    target: "es2022",
    splitting: true,
    treeshake: true,
    minify: true,
    keepNames: true,
    removeNodeProtocol: false,
  });
  for (const file of ["LICENSE", "dist/types/package.json"]) write(file, fs.readFileSync(file));
  write("README.md", README);
  writeManifest();
  const name = execSync("npm pack --silent", { cwd: stage, encoding: "utf8" }).trim();
  fs.copyFileSync(path.join(stage, name), path.join(destination, name));
  console.log(name);
} finally {
  fs.rmSync(stage, { recursive: true });
}
