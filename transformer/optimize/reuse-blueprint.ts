// `static new(n) { return pinInit(Foo, { … }); }` makes a closure on every call. If all that it
// captures is parameters that never change, one function can take them as arguments instead.
import type TS from "typescript";
import type { Module } from "../find/references.js";
import type { Context } from "../lower/macro.js";
import type { Plan } from "../parse/plan.js";
import { mayBeAssigned } from "../syntax/assignments.js";
import { keyOf, outermost, unwrap } from "../syntax/wrappers.js";

/** As many as `fromBlueprint` and `plainStruct` pass on. */
const MAX_INPUTS = 3;

export interface Reuse {
  readonly owner: TS.ClassLikeDeclaration;
  /** The static private field that holds the blueprint. */
  readonly field: string;
  /** What goes before the blueprint, to keep it there. */
  readonly kept: string;
  /** What goes after the function's parameters, and after the call's arguments. */
  readonly inputs: string;
}

export function reuseOf({ module, names }: Context, plan: Plan): Reuse | undefined {
  const { ts } = module;
  const owner = plan.declared?.lineage[0];
  // Inside a class, its own name is a constant.
  if (!owner?.name || owner.name.text !== keyOf(module, unwrap(module, plan.type)))
    return undefined;

  const statement = module.parentOf(outermost(module, plan.call));
  const body = module.parentOf(statement);
  const method = body && module.parentOf(body);
  if (!ts.isReturnStatement(statement) || !ts.isMethodDeclaration(method)) return undefined;
  if (module.parentOf(method) !== owner || method.body!.statements.length > 1) return undefined;
  if (usesCallState(module, method)) return undefined;

  const inputs: string[] = [];
  for (const { name } of method.parameters) {
    if (!ts.isIdentifier(name)) return undefined;
    const uses = module.usesOf(name);
    if (uses.some((use) => mayBeAssigned(module, use))) return undefined;
    if (uses.length > 0) inputs.push(name.text);
  }
  const isShadowed = (input: string): boolean =>
    [plan.self?.text, plan.signal?.text].includes(input) || plan.temporaries.includes(input);
  if (inputs.some(isShadowed) || inputs.length > MAX_INPUTS) return undefined;
  const field = names(`#blueprint${owner.members.indexOf(method)}`);
  const kept = `${owner.name.text}.${field} ??= `;
  return { owner, field, kept, inputs: inputs.map((input) => `, ${input}`).join("") };
}

/** Whether `node` has anything that differs between calls without being a parameter. */
function usesCallState({ ts }: Module, root: TS.Node): boolean {
  const { Identifier, ThisKeyword, SuperKeyword, MetaProperty } = ts.SyntaxKind;
  const { forEachChild } = ts;
  const visit = (node: TS.Node): boolean | undefined => {
    const { kind } = node;
    if (kind === Identifier) return ["arguments", "eval"].includes((node as TS.Identifier).text);
    return (
      kind === ThisKeyword ||
      kind === SuperKeyword ||
      kind === MetaProperty ||
      forEachChild(node, visit)
    );
  };
  return !!visit(root);
}
