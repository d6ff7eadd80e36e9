import { createRequire } from "node:module";
import path from "node:path";
import { Node, Project, ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { read, root } from "./support/project.js";

const require = createRequire(import.meta.url);
const entries = Object.entries(JSON.parse(read("package.json")).exports).filter(
  ([, targets]) => targets.import,
);
const project = new Project({
  compilerOptions: { module: ts.ModuleKind.NodeNext, types: [], noLib: true },
});
const printer = ts.createPrinter({ removeComments: true });

/** The statement that holds a declaration, which is where its doc comment is. */
const statementOf = (node) =>
  Node.isVariableDeclaration(node) ? node.getVariableStatement() : node;

const print = (node) =>
  printer.printNode(ts.EmitHint.Unspecified, node.compilerNode, node.getSourceFile().compilerNode);

describe.each(entries)("%s", (entry, targets) => {
  const file = project.addSourceFileAtPath(path.join(root, targets.import.types));
  const exported = [...file.getExportedDeclarations()].toSorted(([a], [b]) => (a < b ? -1 : 1));
  const specifier = path.posix.join("pin-init", entry);

  test("matches its snapshot", async () => {
    const declarations = exported.map(([name, nodes]) =>
      [`// ${name}`, ...nodes.map((node) => print(statementOf(node)))].join("\n"),
    );
    const snapshot = path.join(root, "tests/api", `${specifier.replace("/", ".")}.txt`);
    await expect(`${declarations.join("\n\n")}\n`).toMatchFileSnapshot(snapshot);
  });

  test("has a doc comment on every export", () => {
    const bare = exported.filter(([, nodes]) =>
      nodes.every((node) => !statementOf(node).getJsDocs?.().length),
    );
    expect(bare.map(([name]) => name)).toEqual([]);
  });

  // Loading a host's entry may register hooks, so only the runtime's are compared.
  if (!targets.import.default.includes("/runtime/")) return;
  test("has the same values as ESM and as CommonJS", async () => {
    const imported = Object.keys(await import(path.join(root, targets.import.default)));
    expect(Object.keys(require(specifier)).toSorted()).toEqual(imported.toSorted());
    expect(exported.map(([name]) => name)).toEqual(expect.arrayContaining(imported));
  });
});
