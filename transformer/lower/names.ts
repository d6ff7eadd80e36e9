import type { Module } from "../find/references.js";

/** Gives the name to use for something generated. User code can neither see nor shadow it. */
export type Names = (wanted: string) => string;

export const RUNTIME = "__pin";

export function freshNames(module: Module): Names {
  const { ts } = module;
  // A property of the same name does no harm; a private name of an outer class would be shadowed.
  const isTaken = (name: string): boolean =>
    module.names.get(name)?.some((node) => {
      const parent = module.parentOf(node);
      const isProperty = ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent);
      return ts.isPrivateIdentifier(node) || !isProperty || parent.name !== node;
    }) ?? false;

  const chosen = new Map<string, string>();
  return (wanted) => {
    let name = chosen.get(wanted);
    if (name !== undefined) return name;
    name = wanted;
    for (let suffix = 1; isTaken(name); suffix++) name = `${wanted}_${suffix}`;
    chosen.set(wanted, name);
    return name;
  };
}
