// Bundles transformer/syntax/parser.ts with the parts of TypeScript that it reaches.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

const inTsMorph = createRequire(createRequire(import.meta.url).resolve("ts-morph"));
const compilerFile = inTsMorph.resolve("@ts-morph/common/dist/typescript.js");
const text = readFileSync(compilerFile, "utf8");

function between(start, end) {
  const [from, to] = [text.indexOf(start), text.indexOf(end)];
  if (from < 0 || to < from) throw new Error(`${compilerFile} has no ${start} before ${end}`);
  return text.slice(from, to);
}

/** TypeScript is one function, which no bundler shakes. This is its compiler as an ES module. */
function compilerAsModule() {
  const helpers = between('"use strict";', "// src/typescript/typescript.ts");
  const body = between("// src/compiler/corePublic.ts", "// src/jsTyping/");
  const declared = new Set(body.match(/(?<=^(?:function\*?|var) )[\w$]+/gm));
  const list = between("// src/typescript/typescript.ts", "// src/compiler/corePublic.ts");
  const exported = [...list.matchAll(/([\w$]+): \(\) => ([\w$]+)/g)]
    .filter(([, , local]) => declared.has(local))
    .map(([, name, local]) => `${local} as ${name}`);
  return `${helpers}${body}export { ${exported} };`;
}

export async function buildParser(outfile) {
  const compiler = {
    name: "compiler",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^typescript$/ }, ({ path }) => ({ path, namespace: "compiler" }));
      onLoad({ filter: /./, namespace: "compiler" }, () => ({ contents: compilerAsModule() }));
    },
  };
  await build({
    entryPoints: ["transformer/syntax/parser.ts"],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "cjs",
    target: "es2022",
    minify: true,
    // Its licence.
    banner: { js: `// Parts of TypeScript.\n${between("/*! **", "var ts = {};")}` },
    legalComments: "none",
    plugins: [compiler],
  });
}
