// Code in the runtime sees every class of a program, so the engine cannot specialize it. This pass
// repeats three of its steps in the user's file, where each sees one class: constructing the
// object, looking up the dispose methods of its fields, and keeping its guard.
import type TS from "typescript";
import type { Module } from "../find/references.js";
import { code } from "../lower/code.js";
import { fieldList, type Context, type Shape } from "../lower/macro.js";
import { RUNTIME } from "../lower/names.js";
import { MACROS, fieldsIn, ownedIn, type Plan } from "../parse/plan.js";
import { closest } from "../syntax/tree.js";
import { keyOf } from "../syntax/wrappers.js";
import type { Reuse } from "./reuse-blueprint.js";

/** Whether the file shows all that the runtime would look at when it constructs the object. */
export function canSpecialize({ module }: Context, plan: Plan): boolean {
  const { declared } = plan;
  if (!declared?.root || module.declares("Symbol")) return false;
  if (declared.kind === "async") return true;
  const written = new Set<unknown>(plan.entries.flatMap(fieldsIn).map(({ name }) => name));
  return declared.lineage.every(({ members }) =>
    members.every((member) => !maySetUp(module, member, written)),
  );
}

/** Whether a member may give one of these fields a default, which `reinit` has to know about. */
function maySetUp(module: Module, member: TS.ClassElement, fields: ReadonlySet<unknown>): boolean {
  const { ts } = module;
  if (ts.isConstructorDeclaration(member)) return true;
  if (!ts.isPropertyDeclaration(member)) return false;
  if (ts.getCombinedModifierFlags(member) & (ts.ModifierFlags.Static | ts.ModifierFlags.Ambient)) {
    return false;
  }
  const usesThis = (node: TS.Node): boolean | undefined =>
    node.kind === ts.SyntaxKind.ThisKeyword || ts.forEachChild(node, usesThis);
  const { name, initializer } = member;
  if (ts.isComputedPropertyName(name) || fields.has(keyOf(module, name))) return true;
  return !!initializer && !ts.isFunctionLike(initializer) && !!usesThis(initializer);
}

/** `reuse` keeps the blueprint between calls, and names the inputs that it takes instead. */
export function specializeCall({ names }: Context, plan: Plan, reuse?: Reuse): Shape {
  const runtime = names(RUNTIME);
  const [type, guard, slot] = [names("type"), names("guard"), names("slot")];
  const [own, source] = [names("own"), names("source")];
  const { async, movable } = MACROS[plan.macro];
  const ownsDisposable =
    !async &&
    plan.entries
      .flatMap(fieldsIn)
      .some(({ value }) => ownedIn(value).some(({ dispose }) => !dispose));
  const lookUp = `${runtime}.own(${guard}, ${source}, ${source}?.[Symbol.dispose])`;
  const { kept = "", inputs = "" } = reuse ?? {};
  const facts = async ? "build: async" : `movable: ${movable}, fields: ${fieldList(plan)}, build:`;
  const helper = `${runtime}.from${async ? "Async" : ""}Blueprint`;
  return {
    parameters: `${type}, ${guard}${inputs}`,
    prologue: [
      `const ${slot} = ${guard}.slot ?? new ${type}(${guard})`,
      `${slot}[${runtime}.guardKey](${guard})`,
      ...(ownsDisposable ? [`const ${own} = (${source}) => ${lookUp}`] : []),
    ],
    own,
    wrap: (build) => code`${helper}(${kept}{ type: ${plan.type}, ${facts} ${build} }${inputs})`,
  };
}

/**
 * Whether a class can take private members of ours. Below ES2022 a compiler keeps those in
 * variables of the function around the class, which all classes made in one call of it share.
 */
export function canTakeMembers(module: Module, node: TS.ClassLikeDeclaration): boolean {
  // It may have them already.
  if (module.expandedBefore) return false;
  const { ts } = module;
  const boundary = closest(module, module.parentOf(node), (outer) => {
    const repeats =
      ts.isIterationStatement(outer, false) ||
      ts.isParameter(outer) ||
      ts.isPropertyDeclaration(outer);
    return (repeats || ts.isFunctionLike(outer) || ts.isSourceFile(outer)) && { repeats };
  });
  return !boundary!.repeats;
}

/** The two members of `PinData` once more. They do the same, so an override may call either. */
export function guardMembers({ names }: Context, async: boolean): string[] {
  const [runtime, field, guard, value] = [RUNTIME, "#guard", "guard", "value"].map(names);
  const drop = `(${value}) => ${value}?.[Symbol.dispose]?.()`;
  const destructor = `this[${runtime}.pinnedDrop]`;
  return [
    `${field};`,
    `[${runtime}.guardKey](${guard}) { return (this.${field} = ${guard} ?? this.${field}); }`,
    async
      ? `[Symbol.asyncDispose]() { return this.${field}.dropValue(${destructor}); }`
      : `[Symbol.dispose]() { this.${field}.dropValue(${destructor}, void 0, ${drop}); }`,
  ];
}
