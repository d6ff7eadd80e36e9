// Adds the next folder to fixtures/released: the codegen fixtures as a library would ship them today.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { expand } from "pin-init/expand";
import ts from "typescript";

process.chdir(fileURLToPath(new URL("../fixtures", import.meta.url)));
fs.mkdirSync("released", { recursive: true });
const folder = `released/${fs.readdirSync("released").length + 1}`;
const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };

function freeze(source, target, optimize) {
  const { code } = expand(fs.readFileSync(source, "utf8"), source, { optimize });
  fs.writeFileSync(`${folder}/${target}`, ts.transpileModule(code, { compilerOptions }).outputText);
}

for (const form of ["optimized", "plain"]) {
  fs.mkdirSync(`${folder}/${form}`, { recursive: true });
  for (const name of fs.readdirSync("codegen").filter((file) => /^[^.]+\.ts$/.test(file))) {
    freeze(`codegen/${name}`, `${form}/${name.replace(/ts$/, "js")}`, form === "optimized");
  }
}
freeze("support.ts", "support.js");
console.log(`Wrote fixtures/${folder}.`);
