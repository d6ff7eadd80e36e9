// A module that is passed around as a value takes its macros where no expansion can follow.
import type TS from "typescript";
import { problem, type Problem } from "../diagnostics/problem.js";
import { isOurModule } from "../find/modules.js";
import type { Module } from "../find/references.js";
import { accessOn, callOf, unwrap } from "../syntax/wrappers.js";
import { MACROS } from "./plan.js";

/** Calls that have a macro's name and shape, in a file that lets one of our modules escape. */
export function lostCalls(module: Module): Problem[] {
  if (module.escapes.length === 0) return [];
  const named = Object.keys(MACROS)
    .flatMap((macro) => module.names.get(macro) ?? [])
    .map((name) => {
      const parent = module.parentOf(name);
      return module.ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : name;
    })
    .filter((callee) => !module.exports.has(callee) && !hasKnownOwner(module, callee));
  const computed = module.escapes.flatMap((node) => accessOn(module, node)?.node ?? []);
  return [...named, ...computed]
    .filter((callee) => hasMacroShape(module, callOf(module, callee)))
    .map((callee) => problem("macro-as-value", "module", callee));
}

/** Whether the callee is, or belongs to, something that is plainly not one of our modules. */
function hasKnownOwner(module: Module, callee: TS.Node): boolean {
  const { ts } = module;
  const owner = ts.isPropertyAccessExpression(callee) ? unwrap(module, callee.expression) : callee;
  if (owner.kind === ts.SyntaxKind.ThisKeyword || module.exports.has(owner)) return true;
  const name = ts.isIdentifier(owner) && module.declarationOf(owner);
  if (!name || module.escapes.includes(name)) return false;
  let declaration = module.parentOf(name);
  while (ts.isBindingElement(declaration))
    declaration = module.parentOf(module.parentOf(declaration));
  if (ts.isParameter(declaration)) return false;
  if (!ts.isVariableDeclaration(declaration)) return true;
  return !!declaration.initializer && isOtherValue(module, declaration.initializer);
}

/** A function, an instance, or what a call such as `require("other")` gives. */
function isOtherValue(module: Module, expression: TS.Expression): boolean {
  const { ts } = module;
  const value = unwrap(module, expression);
  if (ts.isAwaitExpression(value)) return isOtherValue(module, value.expression);
  if (ts.isCallExpression(value)) {
    const [first] = value.arguments;
    return (
      !!first &&
      ts.isStringLiteralLike(first) &&
      !isOurModule(first.text, module.file.fileName, module.settings)
    );
  }
  return ts.isFunctionLike(value) || ts.isClassExpression(value) || ts.isNewExpression(value);
}

/** `f(Class, { … })` or `f(Class, () => …)`. */
function hasMacroShape(module: Module, call: TS.CallExpression | undefined): boolean {
  const { ts } = module;
  if (call?.arguments.length !== 2) return false;
  const type = unwrap(module, call.arguments[0]!);
  const fields = unwrap(module, call.arguments[1]!);
  const name = ts.isPropertyAccessExpression(type) ? type.name : type;
  const isClass =
    type.kind === ts.SyntaxKind.ThisKeyword ||
    (ts.isIdentifier(name) && /^[_$]*\p{Lu}/u.test(name.text));
  return isClass && (ts.isObjectLiteralExpression(fields) || ts.isArrowFunction(fields));
}
