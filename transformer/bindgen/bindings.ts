import type { Declaration, Enum } from "./model.js";
import { Namespace, localNames } from "./names.js";

export interface Binding {
  readonly local: string;
  readonly exported: readonly string[];
}

export interface Bindings {
  readonly of: ReadonlyMap<Declaration | Enum["constants"][number], Binding>;
  readonly warnings: readonly string[];
}

/** Names everything that is exported. In C a tag can share its name with anything else. */
export function bind(declarations: readonly Declaration[]): Bindings {
  const exports = new Namespace();
  const localFor = localNames();
  const of = new Map<Declaration | Enum["constants"][number], Binding>();
  const warnings: string[] = [];
  const constants = declarations.flatMap((each) => (each.kind === "enum" ? each.constants : []));
  for (const constant of constants) {
    const name = exports.claim(constant[0]);
    of.set(constant, { local: localFor(name), exported: [name] });
  }

  // Typedefs first, so that it is a tag that gives way.
  const typedefs = declarations.map(({ names, keyword }) =>
    names.slice(keyword ? 1 : 0).map((name) => exports.claim(name)),
  );
  // Then every tag that is free, before any name that C does not have.
  const kept = declarations.map(({ keyword, isInvented, names: [tag] }) =>
    keyword && !isInvented && tag !== undefined && !exports.has(tag)
      ? exports.claim(tag)
      : undefined,
  );
  declarations.forEach((declaration, index) => {
    const exported = typedefs[index]!;
    const {
      keyword,
      names: [tag],
    } = declaration;
    if (keyword && tag !== undefined) {
      const name = kept[index] ?? exports.claim(tag, `${keyword}_${tag}`);
      const what = declaration.isInvented ? `unnamed ${keyword}` : keyword;
      if (name !== tag) warnings.push(`The name ${tag} is taken, so the ${what} is ${name}.`);
      exported.unshift(name);
    }
    if (exported[0] !== undefined) of.set(declaration, { local: localFor(exported[0]), exported });
  });
  return { of, warnings };
}
