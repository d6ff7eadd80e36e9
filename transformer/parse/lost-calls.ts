// A module that is passed around as a value takes its macros where no expansion can follow.
import type TS from "typescript";
import { problem, type Problem } from "../diagnostics/problem.js";
import { isOurModule } from "../find/modules.js";
import type { Module } from "../find/references.js";
import { moduleBehind, readsBehind, type Read } from "../find/values.js";
import { keyOf, unwrap } from "../syntax/wrappers.js";
import { isMacro } from "./plan.js";

// Any library may have an `init` or a `tryInit`, so it takes more to refuse those.
const TELLING_NAME = /^(p|tryP|asyncP)inInit$/;
// Their static methods have the macros' names.
const HOME = /^(Box|Arc|UniqueArc)$/;
const HOME_OPTION = /^(signal|grace)$/;

/** Calls that have a macro's shape, of a function that may be a macro and was not followed. */
export function lostCalls(module: Module): Problem[] {
  return module.pairCalls.flatMap((call) => {
    const callee = unwrap(module, call.expression);
    const shape = !module.exports.has(callee) && shapeOf(module, call);
    if (!shape) return [];
    const reads = readsBehind(module, callee);
    // A parameter or a global is taken at its name.
    if (reads.length === 0 && module.ts.isIdentifier(callee) && !module.escapes.has(callee)) {
      reads.push({ key: callee.text, from: callee });
    }
    const isLost = reads.some((read) => mayBeMacro(module, read, shape));
    return isLost ? problem("macro-as-value", "module", callee) : [];
  });
}

function mayBeMacro(module: Module, { key, from }: Read, shape: Shape): boolean {
  const { escapes, loadsUnknown } = module;
  if (key === undefined) return shape === "class" && escapes.has(from);
  const isTelling = TELLING_NAME.test(key);
  if (!isTelling && shape !== "class") return false;
  const isMacroIn = (specifier: string): boolean =>
    isMacro(module.exportUnder(specifier, key) ?? "");

  const specifier =
    (escapes.size > 0 || isMacro(key)) && moduleBehind(module, from, isTelling || loadsUnknown);
  if (specifier) return isMacroIn(specifier);

  // With no trail to the module, the name and the shape have to be enough.
  if (shape !== "class" || !isMacro(key) || isOther(module, from, key)) return false;
  return (
    (isTelling && loadsUnknown) || [...escapes.values()].some((link) => isMacroIn(link.specifier))
  );
}

/** Whether `node`, which has or is the function `key`, is plainly not from one of our modules. */
function isOther(module: Module, node: TS.Node, key: string): boolean {
  const { ts } = module;
  if (module.exports.has(node) || HOME.test(lastNameOf(module, node))) return true;
  if (node.kind === ts.SyntaxKind.ThisKeyword) {
    const isMethod = (name: TS.Node): boolean => ts.isMethodDeclaration(module.parentOf(name));
    return !TELLING_NAME.test(key) || !!module.names.get(key)?.some(isMethod);
  }
  if (!ts.isIdentifier(node)) return isOtherValue(module, node as TS.Expression, key);
  const name = module.declarationOf(node);
  if (!name || module.escapes.has(name)) return false;
  let declaration = module.parentOf(name);
  while (ts.isBindingElement(declaration))
    declaration = module.parentOf(module.parentOf(declaration));
  if (ts.isParameter(declaration)) return false;
  if (!ts.isVariableDeclaration(declaration)) return true;
  return !!declaration.initializer && isOtherValue(module, declaration.initializer, key);
}

/** A function, an instance, or what a call such as `require("other")` gives. */
function isOtherValue(module: Module, expression: TS.Expression, key: string): boolean {
  const { ts } = module;
  const value = unwrap(module, expression);
  if (ts.isAwaitExpression(value)) return isOtherValue(module, value.expression, key);
  if (ts.isCallExpression(value)) {
    const [first] = value.arguments;
    const loads =
      value.expression.kind === ts.SyntaxKind.ImportKeyword ||
      lastNameOf(module, value.expression) === "require";
    return (
      (loads || !TELLING_NAME.test(key)) &&
      !!first &&
      ts.isStringLiteralLike(first) &&
      !isOurModule(first.text, module.file.fileName, module.settings)
    );
  }
  return ts.isFunctionLike(value) || ts.isClassExpression(value) || ts.isNewExpression(value);
}

/** Whether the first argument is spelled as a class is, or only might hold one. */
type Shape = "class" | "value";

/** For `f(type, { … })` and `f(type, () => …)`. */
function shapeOf(module: Module, call: TS.CallExpression): Shape | undefined {
  const { ts } = module;
  const type = unwrap(module, call.arguments[0]!);
  const fields = unwrap(module, call.arguments[1]!);
  if (!ts.isObjectLiteralExpression(fields) && !ts.isArrowFunction(fields)) return undefined;
  if (type.kind === ts.SyntaxKind.ThisKeyword || /^[_$]*\p{Lu}/u.test(lastNameOf(module, type))) {
    return "class";
  }
  // As in `home.asyncPinInit(initializer, { signal })`.
  const isOptions =
    ts.isObjectLiteralExpression(fields) &&
    fields.properties.every(({ name }) => !name || HOME_OPTION.test(keyOf(module, name) ?? ""));
  return isOptions ? undefined : "value";
}

/** The `name` of `name` and of `object.name`. */
function lastNameOf({ ts }: Module, node: TS.Node): string {
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  return ts.isIdentifier(name) ? name.text : "";
}
