import type TS from "typescript";
import { exportOf, type Module } from "../find/references.js";
import { code, type Edit } from "../lower/code.js";
import type { Context } from "../lower/macro.js";
import { outermost } from "../syntax/wrappers.js";

// A copy of `writeStorage` in runtime/memory/views/record-view.ts. It names nothing but its own
// parameters, so it captures nothing, and a runtime that does not know it ignores it.
const STORAGE = code`(admit, construct, blank) => class PinInitStorage {${[
  { depth: 1 },
  "// Added by pin-init, for speed only.",
  { depth: 1 },
  "#handle = blank;",
  { depth: 1 },
  "constructor(token) { this.#handle = admit(token, new.target); }",
  { depth: 1 },
  "static handleOf(view) { return view.#handle; }",
  { depth: 1 },
  "static creator(type) { const make = (...all) => construct(this, all, type); return (token) => make(token); }",
  { depth: 0 },
]}}`;

/**
 * Gives each `struct(…)` and `union(…)` its own copy of the code that makes a view and reads its one
 * field. The engine then sees one class in that code, so it inlines each accessor whole, and
 * allocates no view that does not escape.
 */
export function writeOutViews({ module }: Context): Edit[] {
  return layoutCalls(module).map((call): Edit => {
    const [members, options = "void 0"] = call.arguments;
    const plain = isBaseOfPlainClass(module, call) ? ", true" : "";
    const passed = code`${members!}, ${options}, ${STORAGE}${plain}`;
    return { kind: "replace", node: call, code: code`${call.expression}(${passed})` };
  });
}

/** The calls that have members and perhaps options. One that was expanded before has more. */
function layoutCalls(module: Module): TS.CallExpression[] {
  const { ts } = module;
  return [...module.exports].flatMap(([reference, name]) => {
    if (name !== "struct" && name !== "union") return [];
    const call = module.parentOf(outermost(module, reference));
    if (!ts.isCallExpression(call) || exportOf(module, call.expression) !== name) return [];
    const { arguments: given, questionDotToken } = call;
    const isSimple = !questionDotToken && !given.some(ts.isSpreadElement);
    return isSimple && (given.length === 1 || given.length === 2) ? [call] : [];
  });
}

/** Whether a class extends `call`, and constructing it runs no code of its own. */
function isBaseOfPlainClass(module: Module, call: TS.Node): boolean {
  const { ts } = module;
  let base = outermost(module, call);
  if (!ts.isExpressionWithTypeArguments(base)) base = module.parentOf(base);
  const clause = module.parentOf(base);
  const node = clause && ts.isHeritageClause(clause) ? module.parentOf(clause) : undefined;
  if (!node || !ts.isClassLike(node)) return false;

  const { Decorator, DeclareKeyword, StaticKeyword } = ts.SyntaxKind;
  const has = (holder: TS.Node, ...kinds: TS.SyntaxKind[]): boolean =>
    ts.canHaveModifiers(holder) && !!holder.modifiers?.some(({ kind }) => kinds.includes(kind));
  // A private method counts: the constructor is what allows an object to call it.
  const isPerInstance = (member: TS.ClassElement): boolean =>
    ts.isPropertyDeclaration(member) || (!!member.name && ts.isPrivateIdentifier(member.name));
  const runsCode = (member: TS.ClassElement): boolean =>
    ts.isConstructorDeclaration(member) ||
    has(member, Decorator) ||
    (isPerInstance(member) && !has(member, StaticKeyword, DeclareKeyword));
  return !has(node, Decorator) && !node.members.some(runsCode);
}
