// In CommonJS, TypeScript turns `import()` into `require()`, which cannot load every module.
import type TS from "typescript";
import { loadCompiler } from "../../source/parser.js";

// A project that compiles to CommonJS expects `import()` of CommonJS to give the module's exports,
// where Node puts them under `default`.
const AS_REQUIRED: TS.EmitHelper = {
  name: "pin-init:asRequired",
  scoped: false,
  text: `var __asRequired = (loaded) => {
    const exports = loaded.default;
    if (Object(exports) !== exports || !Object.values(require.cache).some((each) => each?.exports === exports)) return loaded;
    return exports.__esModule ? exports : { ...exports, default: exports };
};`,
};

export function keepDynamicImports(asRequired: boolean): TS.TransformerFactory<TS.SourceFile> {
  const ts = loadCompiler();
  return (context) => (file) => {
    if (!/\bimport\s*[(/]/.test(file.text)) return file;
    const { factory } = context;
    let isUsed = false;
    function visit(original: TS.Node): TS.Node {
      const node = ts.visitEachChild(original, visit, context);
      const isImport =
        ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
      if (!isImport) return node;
      // It prints the same, and later steps take it for an ordinary call.
      const callee = factory.createIdentifier("import");
      const call = factory.updateCallExpression(node, callee, undefined, node.arguments);
      if (!asRequired) return call;
      isUsed = true;
      const then = factory.createPropertyAccessExpression(call, "then");
      return factory.createCallExpression(then, [], [factory.createIdentifier("__asRequired")]);
    }
    const visited = visit(file) as TS.SourceFile;
    return isUsed ? ts.addEmitHelper(visited, AS_REQUIRED) : visited;
  };
}
